#include "core/engine/screening/held_slices.h"

#include <algorithm>
#include <cmath>
#include <ranges>

#include "core/base/units.h"

namespace patina {
namespace {

// About four months, which is as long as a dry climate takes to show that a current is dead.
constexpr std::size_t kMostHeld = 128;

Exposure slice_in(const Observation& observation) {
  const auto* free = std::get_if<FreeCorrosion>(&observation.what);
  return free != nullptr ? as_exposure(*free) : std::get<Exposure>(observation.what);
}

Observation observation_of(const CurrentId& current, const Exposure& slice, Time now) {
  if (current.free) return {now, current.panel, as_free_corrosion(slice)};
  return {now, current.panel, slice};
}

}  // namespace

std::optional<CurrentId> current_of(const Observation& observation) {
  const bool free = std::holds_alternative<FreeCorrosion>(observation.what);
  if (!free && !std::holds_alternative<Exposure>(observation.what)) return std::nullopt;
  return CurrentId{observation.panel, free};
}

Exposure as_exposure(const FreeCorrosion& slice) {
  return {.from = slice.from,
          .to = slice.to,
          .charge_c = slice.charge_c,
          .temperature_c = slice.temperature_c};
}

FreeCorrosion as_free_corrosion(const Exposure& slice) {
  return {slice.from, slice.to, slice.charge_c, slice.temperature_c};
}

std::vector<CurrentId> HeldSlices::currents() const {
  std::vector<CurrentId> all;
  all.reserve(slices_.size());
  for (const auto& [current, slices] : slices_) all.push_back(current);
  return all;
}

void HeldSlices::hold(const Observation& observation, std::vector<Observation>& out) {
  const CurrentId current = current_of(observation).value();
  const Exposure slice = slice_in(observation);
  if (is_parted_from(current, slice)) release(current, observation.known_at, out);
  std::vector<Exposure>& slices = slices_[current];
  slices.push_back(slice);
  if (slices.size() <= kMostHeld) return;
  out.push_back(observation_of(current, slices.front(), observation.known_at));
  slices.erase(slices.begin());
}

void HeldSlices::withdraw(const CurrentId& current, const screening::Withdrawal& withdrawal) {
  const auto found = slices_.find(current);
  if (found == slices_.end()) return;
  std::vector<Exposure>& slices = found->second;
  double coulombs = withdrawal.microamp_hours * kCoulombsPerMicroampHour;
  while (!slices.empty() && slices.back().from >= withdrawal.after) {
    coulombs -= slices.back().charge_c;
    slices.pop_back();
  }
  if (slices.empty()) {
    slices_.erase(found);
  } else if (Exposure& last = slices.back(); last.to > withdrawal.after) {
    const double charge = std::clamp(last.charge_c - coulombs, 0.0, std::abs(last.charge_c));
    last = shortened(last, withdrawal.after);
    last.charge_c = charge;
  }
}

void HeldSlices::release(const CurrentId& current, Time now, std::vector<Observation>& out) {
  const auto released = slices_.extract(current);
  if (!released) return;
  for (const Exposure& slice : released.mapped()) {
    out.push_back(observation_of(current, slice, now));
  }
}

bool HeldSlices::is_parted_from(const CurrentId& current, const Exposure& slice) const {
  const auto found = slices_.find(current);
  return found != slices_.end() && slice.to > slice.from && slice.from != found->second.back().to;
}

std::optional<Exposure> HeldSlices::joined_with(const CurrentId& current,
                                                std::optional<Exposure> open) const {
  const auto found = slices_.find(current);
  if (found == slices_.end()) return open;
  if (open && open->to == open->from) open.reset();
  for (const Exposure& slice : std::views::reverse(found->second)) {
    open = open ? joined(slice, *open) : slice;
  }
  return open;
}

std::vector<Observation> HeldSlices::as_observations(Time now) const {
  std::vector<Observation> held;
  for (const auto& [current, slices] : slices_) {
    for (const Exposure& slice : slices) held.push_back(observation_of(current, slice, now));
  }
  return held;
}

void HeldSlices::assign(std::span<const Observation> held) {
  slices_.clear();
  for (const Observation& one : held) {
    if (const auto current = current_of(one)) slices_[*current].push_back(slice_in(one));
  }
}

}  // namespace patina
