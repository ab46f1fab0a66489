#include "core/engine/panel_plan.h"

#include <algorithm>

#include <fmt/core.h>

#include "core/engine/plan/planner.h"

namespace patina {
namespace {

// A fault counts once it has lasted, so that a moment's glitch does not change the plan.
std::optional<PlanBasis::Fault> lasting_fault(const Setup& setup, const Panel& panel,
                                              const PanelReadings& readings, Kind kind,
                                              Time as_of) {
  // A sensor is often off around a recoating, and a new coating is safe for a while.
  const bool just_coated = panel.coating.life_started() > as_of - panel.context.forecast.learning;
  if (!readings.faults || !follows_readings(kind) || just_coated) return std::nullopt;

  const Time lasted_from = as_of - setup.settings.extraction.screening.stuck_after;
  for (const SensorFault& fault : *readings.faults) {
    const Time since = fault.from.value_or(panel.metal_loss.oldest.value_or(lasted_from));
    if (fault.standing && since <= lasted_from) return {{since, kind, fault.sentence}};
  }
  const std::optional<Time> last = readings.heard.platform;
  if (!last || *last > lasted_from) return std::nullopt;
  return {{*last, kind, fmt::format("There has been no reading since {}.", format_time(*last))}};
}

PlanBasis::Part part_of(const Setup& setup, const Panel& panel, const Forecast& forecast,
                        const PanelReadings& readings) {
  PlanBasis::Part part{.forecast = &forecast, .began = forecast.as_of};
  if (forecast.kind == Kind::coating) {
    const CoatingTracker& coating = panel.coating;
    part.began = coating.began(panel.context).value_or(part.began);
    part.detectable = coating.condition().can_detect();
    if (forecast.calibrated && forecast.days_ahead) {
      part.whole_life =
          coating.whole_life(panel.context, setup.model, forecast.as_of, readings.open);
    }
  } else {
    // The metal is at least as old as its first measurement, and as its coating.
    panel.visit(forecast.kind, [&](const auto& tracker) {
      part.began = std::min(tracker.oldest.value_or(part.began),
                            panel.context.entry.coated_at.value_or(part.began));
    });
  }
  return part;
}

}  // namespace

Plan plan_of(const Setup& setup, const Panel& panel, std::span<const Forecast> forecasts,
             const PanelReadings& readings, Time as_of) {
  const CoatingTracker& coating = panel.coating;
  PlanBasis basis{.as_of = as_of,
                  // Whoever fits a sensor sees the coating.
                  .seen_sound_at = std::max({coating.condition().seen_sound_at(),
                                             coating.began(panel.context), coating.first_heard()}),
                  .fault = lasting_fault(setup, panel, readings, forecasts.front().kind, as_of)};
  if (const auto& found = readings.unused_blisters) {
    basis.unused_blisters = {found->from.value_or(as_of), Kind::coating, found->sentence};
  }
  basis.parts.reserve(forecasts.size());
  for (const Forecast& forecast : forecasts) {
    basis.parts.push_back(part_of(setup, panel, forecast, readings));
    basis.parts.back().monitored =
        follows_readings(forecast.kind) && readings.faults && !basis.fault;
  }
  return make_plan(panel.context, setup.settings.plan, setup.settings.lead_time, basis);
}

}  // namespace patina
