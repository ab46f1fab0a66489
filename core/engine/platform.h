#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/domain/exposure_totals.h"
#include "core/domain/forecast.h"
#include "core/domain/input.h"
#include "core/domain/notices.h"

namespace patina {

struct Setup;
struct Panel;
struct SensorFault;

// One platform's state: a fold over its inputs in time order, in bounded memory.
//
// It reads no clock and does no I/O, so the same setup and inputs give the same forecasts. One
// thread at a time may change it; the const methods change nothing.
class Platform {
 public:
  using Watcher = std::function<void(const Observation&)>;

  Platform(std::string name, std::shared_ptr<const Setup> setup);
  Platform(Platform&&) noexcept;
  Platform& operator=(Platform&&) noexcept;
  ~Platform();

  // Inputs come in time order, later than time(); repeats and conflicts are fine. Those of the
  // newest time are held back, in case more of that time follow, until settle().
  void add(const Input& input);
  void settle();
  // Lets the panels' trackers run on another thread, with the same results. From now until
  // settle(), only add() may be called. It does nothing if there is a watcher.
  void track_in_background();
  // `watcher` is told of each event, tail and slice of exposure, after the panel has taken it in.
  void watch(Watcher watcher);
  // `watcher` is shown each input as it is added, once all inputs of earlier times have taken
  // effect.
  void watch_inputs(InputSink watcher);

  // These panels are still folded, but have no forecasts and no faults.
  void set_retired(std::vector<std::string> panels);
  bool is_retired(const std::string& panel) const;

  const std::string& name() const;
  std::uint64_t fingerprint() const;  // See Setup::fingerprint().
  // The time of the newest input that has taken effect.
  std::optional<Time> time() const;
  std::vector<std::string> panel_names() const;
  const Panel* panel(const std::string& name) const;  // See panel.h. Null if there is none.
  std::optional<Exposure> open_exposure(const std::string& panel) const;

  // A forecast is empty if the panel is retired, or has had no input of that kind.
  std::optional<Forecast> forecast(const std::string& panel, Kind kind) const;
  std::vector<Forecast> forecasts() const;
  // What forecast() would be as of, without the cost of making it.
  std::optional<Time> as_of(const std::string& panel, Kind kind) const;
  // Gives the work of forecast(), on a copy of what it needs, to be run later on any thread. Its
  // result goes through with_urgency() each time that it is shown.
  std::function<std::optional<Forecast>()> deferred_forecast(const std::string& panel,
                                                             Kind kind) const;
  // Makes a forecast a warning if its window opens within the lead time. That counts from the last
  // reading if it is later than `as_of`, since a window does not wait for the next survey.
  Forecast with_urgency(Forecast forecast) const;
  Duration age_of(const Forecast& forecast) const;  // At the last reading.
  // A plan for each panel among `forecasts`, which are this platform's, by panel and then kind.
  std::vector<Plan> plans(std::span<const Forecast> forecasts) const;
  // The status lacks what takes a clock or a store to know.
  PlatformStatus status() const;
  // Up to the newest reading, without retired panels.
  SiteExposure exposure() const;
  std::vector<Inspection> inspections() const;  // See inspection_log.h.
  // Each sensor's newest value, at the time of the newest reading. A sensor is left out if that
  // value is doubted, if it has fallen silent, or if its panel is retired.
  Reading newest_values() const;
  std::vector<SensorFault> faults() const;  // See screening/sensor_fault.h.

  // Of all readings, whether their times are believed or not.
  struct Arrivals {
    std::uint64_t count = 0;
    std::optional<Time> newest;
  };
  Arrivals arrivals() const;

  // The settled state; there is none to be had part of the way through a summary.
  std::optional<std::string> snapshot() const;
  // Throws an Error, and changes nothing, if the bytes are malformed or of another version.
  void restore(std::string_view snapshot);

 private:
  class Fold;
  std::unique_ptr<Fold> fold_;
};

}  // namespace patina
