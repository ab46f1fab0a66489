#pragma once

// Turns a panel's forecasts into one plan. docs/planning.md gives the rules.

#include <optional>
#include <string>
#include <vector>

#include "core/domain/forecast.h"
#include "core/domain/panel_context.h"
#include "core/domain/plan.h"
#include "core/engine/plan/settings.h"
#include "core/methods/plan/failure_curve.h"

namespace patina {

// What a plan is made from.
struct PlanBasis {
  struct Part {
    const Forecast* forecast = nullptr;
    Time began;              // The start of the life that the work would renew.
    bool monitored = false;  // Whether readings revise its window without anybody's visit.
    bool detectable = true;  // False if a failure would go unnoticed.
    // In days from `began`, and not given survival. Only a coating has one.
    std::optional<plan::FailureCurve> whole_life;
  };
  struct Fault {
    Time since;
    Kind kind;  // Of the first forecast that rests on the sensor.
    std::string sentence;
  };

  Time as_of;
  std::vector<Part> parts;               // There is at least one.
  std::optional<Time> seen_sound_at;     // By whoever last inspected or coated the panel.
  std::optional<Fault> fault;            // A lasting one, of the panel's own sensor.
  std::optional<Fault> unused_blisters;  // Those that were found, but that no forecast shows.
};

// `notice` is how long before a failure the work has to be booked.
Plan make_plan(const PanelContext& context, const PlanSettings& settings, Duration notice,
               const PlanBasis& basis);

}  // namespace patina
