#include "core/methods/tails/tail_finder.h"

#include <algorithm>

#include "core/methods/tails/decay.h"

namespace patina {
namespace {

constexpr Duration kLongestFall = 12 * kHour;  // It is judged then, even if the panel stays dry.
constexpr Duration kOverlap = 2 * kHour;       // Two looks may not agree on just when a fall ended.

// Shares of a fall's height, above its trough.
constexpr double kRewetted = 0.3;
constexpr double kShoulder = 0.6;  // Above it the air is still changing, and sets the pace.
constexpr double kOneTau = 0.37;

constexpr int kTausFitted = 5;  // Later readings say nothing of τ, and much of a drifting offset.

using Samples = std::span<const Sample>;
using Position = Samples::iterator;

struct Fall {
  Position start;  // The first sample below the shoulder.
  Position trough;
  Time end;

  Duration length() const { return end - start->time; }
};

// The median of three removes lone spikes and dropouts, and leaves a steady decay as it is.
std::vector<Sample> despiked(Samples samples) {
  std::vector<Sample> smooth(samples.begin(), samples.end());
  for (std::size_t i = 1; i + 1 < samples.size(); ++i) {
    const double low = std::min(samples[i - 1].value, samples[i + 1].value);
    const double high = std::max(samples[i - 1].value, samples[i + 1].value);
    smooth[i].value = std::max(low, std::min(high, samples[i].value));
  }
  return smooth;
}

double level(double top, double bottom, double share) {
  return bottom + share * (top - bottom);
}

// The next fall that has ended; `at` moves past it.
std::optional<Fall> next_fall(Position& at, Position end, double min_drop) {
  double peak = 0;
  for (; at != end && at->value >= peak * (1 - min_drop); ++at) peak = std::max(peak, at->value);
  if (at == end) return std::nullopt;

  const Time deadline = at->time + kLongestFall;
  Position trough = at;
  double rewetted = level(peak, trough->value, kRewetted);
  for (; at != end && at->time < deadline && at->value <= rewetted; ++at) {
    if (at->value >= trough->value) continue;
    trough = at;
    rewetted = level(peak, trough->value, kRewetted);
  }
  if (at == end) return std::nullopt;

  Position start = trough;
  while (std::prev(start)->value < level(peak, trough->value, kShoulder)) --start;
  return Fall{start, trough, at->time};
}

std::optional<Fall> longest_fall(Samples samples, Time ended_after, double min_drop) {
  std::optional<Fall> longest;
  Position at = samples.begin();
  while (const auto fall = next_fall(at, samples.end(), min_drop)) {
    if (fall->end > ended_after && (!longest || fall->length() > longest->length())) longest = fall;
  }
  return longest;
}

// A zero only says that the current is under the floor, so the fit stops short of it.
Samples part_to_fit(const Fall& fall) {
  const double one_tau = level(fall.start->value, fall.trough->value, kOneTau);
  const auto after_one_tau =
      std::find_if(fall.start, fall.trough, [&](const Sample& s) { return s.value <= one_tau; });
  const Time last = fall.start->time + kTausFitted * (after_one_tau->time - fall.start->time);
  return {fall.start, std::find_if(fall.start, std::next(fall.trough), [last](const Sample& s) {
            return s.value == 0 || s.time > last;
          })};
}

}  // namespace

std::optional<DryingTail> TailFinder::look_back(const TailOptions& options, Samples past,
                                                Time now) {
  const Time ended_after = last_look_ - kOverlap;
  last_look_ = now;
  next_look_ = start_of_day(now) + ((now - start_of_day(now)) / kEvery + 1) * kEvery;
  std::erase_if(competing_,
                [&](const CompetingFall& other) { return other.to <= ended_after - kCycle; });

  const std::vector<Sample> day = despiked(between(past, now - kLookBack, now));
  const auto fall = longest_fall(day, ended_after, options.min_drop);
  if (!fall) return std::nullopt;

  const bool beaten = std::ranges::any_of(competing_, [&fall](const CompetingFall& other) {
    const bool seen_before = other.to > fall->start->time;
    return seen_before || (fall->end - other.to < kCycle && other.to - other.from > fall->length());
  });
  competing_.push_back({fall->start->time, fall->end});
  const bool whole_cycle_seen = now - day.front().time >= kCycle;
  if (beaten || !whole_cycle_seen) return std::nullopt;

  const auto decay = fit_decay(part_to_fit(*fall));
  if (!decay || decay->r_squared < options.min_r_squared) return std::nullopt;
  return DryingTail{fall->start->time, decay->tau_h};
}

// The previous look was less than kEvery before the previous reading. The oldest rival ended an
// overlap and a cycle before that, and was found by a look, no earlier, that saw one day back.
Duration TailFinder::reach() {
  return kEvery + kOverlap + kCycle + kLookBack;
}

}  // namespace patina
