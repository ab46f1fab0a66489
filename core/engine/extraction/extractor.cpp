#include "core/engine/extraction/extractor.h"

#include <algorithm>
#include <span>

#include "core/base/text.h"

namespace patina {
namespace {

// Where the panel is, or would be.
auto place_of(auto& panels, const std::string& name) {
  return std::ranges::lower_bound(panels, name, {}, &PanelSignal::name);
}

// Gives each panel's dry-off the least lingering among the others.
void compare_sisters(std::span<Observation> dry_offs) {
  if (dry_offs.size() < 2) return;
  std::vector<double> shares;
  for (const Observation& one : dry_offs) shares.push_back(std::get<DryOff>(one.what).lingering);
  std::ranges::partial_sort(shares, shares.begin() + 2);
  for (Observation& one : dry_offs) {
    auto& dry_off = std::get<DryOff>(one.what);
    dry_off.sisters = dry_off.lingering == shares[0] ? shares[1] : shares[0];
  }
}

}  // namespace

// It runs for every reading, so all that it calls is inlined.
[[gnu::flatten]] void Extractor::add(const ExtractionSettings& settings, Duration max_gap,
                                     const Reading& reading, std::vector<Observation>& out) {
  const Time now = reading.time;
  const bool spell_begins =
      environment_.add(settings.environment, max_gap, now, reading.rh, reading.conductance);
  hybrid_.add(settings.hybrid, max_gap, now, reading.rh, reading.conductance);
  const ClimateIntegrals climate = climate_.add(reading, settings.environment.rh.above, max_gap);
  if (settings.dry_offs) follow_dry_offs(settings, reading, out);

  for (PanelSignal& panel : panels_) {
    if (panel.live() && now - panel.last_heard() > max_gap) panel.fall_silent(now, out);
    if (panel.live()) panel.add_climate(climate);
  }

  const bool in_hybrid_spell = hybrid_.holds(settings.hybrid);
  auto next = panels_.begin();  // Most readings have every panel, so the next is the one.
  for (const auto& [name, microamps] : reading.zra) {
    if (next == panels_.end() || !same_name(next->name(), name)) {
      next = place_of(panels_, name);
      if (next == panels_.end() || next->name() != name) next = panels_.emplace(next, name);
    }
    next->add_current(settings, now, microamps, in_hybrid_spell, out);
    ++next;
  }

  site_.add(max_gap, reading, climate.temperature, out);

  if (!spell_begins) return;
  for (const PanelSignal& panel : panels_) {
    if (panel.live()) out.push_back({now, panel.name(), Event{now, EventType::environment, 1}});
  }
}

void Extractor::follow_dry_offs(const ExtractionSettings& settings, const Reading& reading,
                                std::vector<Observation>& out) {
  const auto half_hour = dry_offs_.add(reading.time, reading.rh, reading.conductance);
  if (!half_hour) return;

  const std::size_t first = out.size();
  for (PanelSignal& panel : panels_) {
    if (const auto measure = panel.close_half_hour(*half_hour, settings.floor_ua)) {
      out.push_back({reading.time, panel.name(),
                     DryOff{*half_hour->ended, measure->weather, measure->share}});
    }
  }
  compare_sisters(std::span(out).subspan(first));
}

void Extractor::close_exposure(const std::string& panel, Time now, std::vector<Observation>& out) {
  const auto found = place_of(panels_, panel);
  if (found != panels_.end() && found->name() == panel) found->close_slice(now, out);
  site_.close_free(panel, now, out);
}

void Extractor::interrupt(const std::string& panel, Time now, std::vector<Observation>& out) {
  const auto found = place_of(panels_, panel);
  if (found != panels_.end() && found->name() == panel) found->fall_silent(now, out);
}

std::optional<Exposure> Extractor::open_exposure(const std::string& panel) const {
  const auto found = place_of(panels_, panel);
  if (found == panels_.end() || found->name() != panel) return std::nullopt;
  return found->slice();
}

// A live panel's last current is at most max_gap before t. Its open slice began less than a day
// before that, and a waiting peak less than a radius. Each may rest on a spell, or a step of an
// integral, whose channel was last heard up to max_gap earlier, and a spell on a run whose proof
// lies its duration and one more gap before that.
Duration extraction_memory(const ExtractionSettings& settings, Duration max_gap) {
  const auto proof = [max_gap](const SpellOptions& spell) {
    return std::max(spell.rh.held, spell.conductance.held) + 2 * max_gap;
  };
  const Duration before_last_current = std::max(
      {kDay + max_gap, settings.corrosion.reach(), TailFinder::reach(), DryOffFinder::reach(),
       settings.corrosion.radius + proof(settings.hybrid), proof(settings.environment)});
  return max_gap + before_last_current + kMinute;  // Trace works in whole minutes.
}

}  // namespace patina
