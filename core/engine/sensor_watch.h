#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/base/time.h"

namespace patina {

// What can be expected of a working sensor.
struct SensorHabits {
  // It may rest at or below `floor`, or at or above `ceiling`, without being stuck.
  double floor = 0;
  double ceiling = 0;
  // A lone value is absurd if it is `spike_jump` from both of its neighbours, and `spike_factor`
  // times the largest value that came before.
  double spike_jump = 0;
  double spike_factor = 0;

  static SensorHabits of_rh();
  static SensorHabits of_temperature();
  static SensorHabits of_conductance();
  static SensorHabits of_current(double floor);
};

// Watches one channel for a stuck value or a lone absurd one. It only reports: what to do with
// a suspect value is for a person to say.
class SensorWatch {
 public:
  void add(const SensorHabits& habits, Time time, double value);

  std::optional<Time> last_time() const;
  // Appends a sentence about `sensor` for each fault that stands at `now`.
  void report(const SensorHabits& habits, const std::string& sensor, Duration stuck_after, Time now,
              std::vector<std::string>& faults) const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(last_, before_last_, largest_, unchanged_since_, unchanged_count_, spike_);
  }

 private:
  using TimedValue = std::pair<Time, double>;

  std::optional<TimedValue> last_;
  std::optional<double> before_last_;
  double largest_ = 0;  // Of all but the last value and the spikes.
  Time unchanged_since_;
  std::uint64_t unchanged_count_ = 0;
  std::optional<TimedValue> spike_;
};

}  // namespace patina
