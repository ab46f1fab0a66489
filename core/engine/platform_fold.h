#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/base/batch_queue.h"
#include "core/domain/reconciler.h"
#include "core/engine/inspection_log.h"
#include "core/engine/observer.h"
#include "core/engine/panel.h"
#include "core/engine/platform.h"

namespace patina {

// The state behind a Platform. Only the files that define Platform include this header.
class Platform::Fold {
 public:
  using Panels = std::map<std::string, Panel>;

  Fold(std::string platform_name, std::shared_ptr<const Setup> platform_setup)
      : name(std::move(platform_name)), setup(std::move(platform_setup)) {}

  template <class Archive>
  void serialize(Archive& archive) {
    archive(reconciler, observer, panels, without_readings, climate, inspections, time);
  }

  void start_background();
  void stop_background();

  const ValueScreen& sensors() const { return observer.screen().values(); }
  LastHeard last_heard(const std::string& panel) const {
    return {sensors().last_reading(), sensors().last_current(panel)};
  }
  // Free corrosion that is left out is unmeasured time for the metal loss that it drives.
  LastHeard last_heard(const std::string& panel, Kind kind) const {
    LastHeard heard = last_heard(panel);
    if (!heard.current && kind == Kind::metal_loss)
      heard.current = sensors().left_out_at({panel, true});
    return heard;
  }
  ScreenOptions screen_options() const {
    return screen_options_of(setup->settings.extraction, setup->settings.forecast.max_gap);
  }

  // The open slice of free corrosion, if that is what drives this forecast.
  std::optional<FreeCorrosion> driving_free_corrosion(const std::string& panel, Kind kind) const;

  CurrentId driver_of(const std::string& panel) const {
    return {panel, !sensors().last_current(panel)};
  }

  // `left_out` coulombs are taken off the charge that has not been observed yet.
  std::optional<Forecast> forecast(const Panel& state, Kind kind, double left_out) const;

  // A burst that may yet turn out to be a step in scale does not fail a panel alone.
  void await_rest(const Panel& state, Forecast& failed) const;

  // The faults of the current that a panel's forecasts rest on. It is empty if there is no current.
  std::optional<std::vector<SensorFault>> faults_of_current(const std::string& panel) const;

  // Adds to the reason what is wrong with the readings that a forecast rests on.
  void name_faults(Forecast& forecast) const;

  // Whether nothing but inspections says that this panel exists.
  bool is_only_inspected(const std::string& panel) const;
  SensorFault unknown_name(const std::string& panel) const;
  // Blisters that were found on a panel that is listed as having no coating, or none yet.
  std::optional<SensorFault> unused_blisters(const std::string& panel) const;

  const std::string name;
  const std::shared_ptr<const Setup> setup;
  const InputSink apply = [this](const Input& input) { take(input); };
  Watcher watcher;
  InputSink input_watcher;
  std::vector<std::string> retired;

  Reconciler reconciler;
  Observer observer;
  Panels panels;
  // The panels as they would be had no reading come. It is kept only while the first readings may
  // turn out to be stranded.
  std::optional<Panels> without_readings;
  MonthlySums<ClimateSums> climate;
  InspectionLog inspections;
  std::optional<Time> time;

 private:
  struct PanelObservation {
    Panel* panel = nullptr;
    Observation observation;
  };

  void take(const Input& input);
  void take_measurement(const std::string& panel, const Input& input);
  Panel& panel_named(Panels& all, const std::string& panel) const;

  std::size_t sensor_count_ = 0;  // So many sensors are known to have their panels.
  std::vector<Observation> observed_;
  // It is last, so that its thread ends before the panels do.
  std::optional<BatchQueue<PanelObservation>> background_;
};

}  // namespace patina
