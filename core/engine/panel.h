#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "core/domain/exposure_totals.h"
#include "core/domain/forecast.h"
#include "core/domain/input.h"
#include "core/engine/coating/tracker.h"
#include "core/engine/growth/tracker.h"
#include "core/engine/metal_loss/tracker.h"
#include "core/engine/screening/probe_guard.h"
#include "core/engine/screening/sensor_fault.h"
#include "core/engine/setup.h"
#include "core/engine/surface/tracker.h"
#include "core/engine/thickness/tracker.h"

namespace patina {

// A tracker, with what the engine notes about its inputs.
template <Tracker T>
struct Tracked : T {
  // The times of the first and the newest input that it took, readings aside.
  std::optional<Time> oldest;
  std::optional<Time> newest;
  std::uint64_t digest = 0;  // A hash of its inputs, unless its kind follows readings.

  template <class Archive>
  void serialize(Archive& archive) {
    T::serialize(archive);
    archive(oldest, newest, digest);
  }
};

// When readings last came.
struct LastHeard {
  std::optional<Time> platform;
  std::optional<Time> current;  // The panel's own.
};

// One panel's share of a platform's state: a tracker for each kind of forecast.
struct Panel {
  PanelContext context;       // It comes from set_context(), so it is not part of a snapshot.
  std::string recoated_with;  // The coating that a recoating has named, if any.
  Tracked<CoatingTracker> coating;
  Tracked<MetalLossTracker> metal_loss;
  Tracked<GrowthTracker> growth;
  Tracked<ThicknessTracker> thickness;
  Tracked<SurfaceTracker> surface;
  PanelCharges charges;
  // The screens of its measurements. Those of readings are the platform's.
  ProbeGuard<Tracked<MetalLossTracker>, MetalLoss> loss_guard;
  ProbeGuard<Tracked<GrowthTracker>, Growth> growth_guard;
  screening::DoubtLog survey_codes;
  screening::DoubtLog scan_codes;

  // The trackers of `panel`, which may be const, in the order of their kinds.
  template <class Self>
  static auto trackers(Self& panel) {
    return std::tie(panel.coating, panel.metal_loss, panel.growth, panel.thickness, panel.surface);
  }
  // Calls `use` with the tracker of this kind. It must compile for every tracker.
  template <class Use>
  void visit(Kind kind, const Use& use) const {
    std::apply([&](const auto&... each) { ((each.kKind == kind ? use(each) : void()), ...); },
               trackers(*this));
  }

  // The coating in `from_setup` holds only until a recoating names another.
  void set_context(PanelContext from_setup);
  void observe(const Setup& setup, const Observation& observation);
  // The input must name this panel. One that is `trusted` is not screened.
  void take(const Setup& setup, const Input& input, bool trusted);

  // `open` is the exposure not yet observed.
  std::optional<Forecast> forecast(const Setup& setup, Kind kind, const LastHeard& heard,
                                   const std::optional<Exposure>& open) const;
  // The time that a forecast would be as of. It is empty if there is none of that kind.
  std::optional<Time> as_of(Kind kind, const LastHeard& heard) const;
  // The digest changes whenever a forecast that does not follow readings may have changed.
  std::uint64_t digest(Kind kind) const;

  // Appends the faults of the measurements that this kind of forecast rests on.
  void report_faults(Kind kind, std::vector<SensorFault>& faults) const;

  template <class Archive>
  void serialize(Archive& archive) {
    std::apply(std::ref(archive), trackers(*this));
    archive(recoated_with, charges, loss_guard, growth_guard);
    archive_by_name(archive, survey_codes);
    archive_by_name(archive, scan_codes);
  }
};

}  // namespace patina
