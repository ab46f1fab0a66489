#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/domain/forecast.h"
#include "core/domain/input.h"
#include "core/engine/coating/tracker.h"
#include "core/engine/growth/tracker.h"
#include "core/engine/metal_loss/tracker.h"
#include "core/engine/sensor_watch.h"
#include "core/engine/setup.h"
#include "core/engine/surface/tracker.h"
#include "core/engine/thickness/tracker.h"

namespace patina {

// One panel's share of a platform's state: a tracker for each kind of forecast.
struct Panel {
  PanelContext context;  // From the setup, so not part of a snapshot.
  CoatingTracker coating;
  MetalLossTracker metal_loss;
  GrowthTracker growth;
  ThicknessTracker thickness;
  SurfaceTracker surface;
  SensorWatch current;
  // By kind: the time of the newest input that its tracker took, readings aside,
  std::array<std::optional<Time>, kKinds.size()> newest;
  // and for the kinds that come from inspections alone, a hash of all such inputs.
  std::array<std::uint64_t, kKinds.size()> digest{};

  void observe(const Setup& setup, const Observation& observation);
  void take(const Setup& setup, const Input& input);  // Any input that names this panel.

  // `last_reading` is the platform's, and `open` the exposure not yet observed.
  std::optional<Forecast> forecast(const Setup& setup, Kind kind, std::optional<Time> last_reading,
                                   const std::optional<Exposure>& open) const;
  // The time of a coating or metal-loss forecast. Empty if there is none of that kind.
  std::optional<Time> as_of(Kind kind, std::optional<Time> last_reading) const;
  void report_faults(const Setup& setup, Time now, std::vector<std::string>& faults) const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(coating, metal_loss, growth, thickness, surface, current, newest, digest);
  }
};

// Makes a forecast a warning if its window opens within the lead time. That counts from the
// platform's last reading if it is later than `as_of`: a window does not wait for the next survey.
void judge_urgency(Forecast& forecast, Duration lead_time, std::optional<Time> last_reading);

}  // namespace patina
