#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/domain/plan.h"
#include "core/engine/panel.h"

namespace patina {

// What the platform knows of one panel's readings.
struct PanelReadings {
  LastHeard heard;
  std::optional<Exposure> open;  // The exposure not yet observed.
  // The faults of the current that its forecasts rest on. It is empty if there is no current.
  std::optional<std::vector<SensorFault>> faults;
  std::optional<SensorFault> unused_blisters;  // Those that were found, but that no forecast shows.
};

// The plan from some of the panel's forecasts, of which there is at least one.
Plan plan_of(const Setup& setup, const Panel& panel, std::span<const Forecast> forecasts,
             const PanelReadings& readings, Time as_of);

}  // namespace patina
