#pragma once

// What the checks of one current are told about each of its values.

#include <algorithm>
#include <cstdint>
#include <initializer_list>

#include "core/methods/screening/doubt.h"

namespace patina::screening {

// A sensor's record is broken at this many times its largest value, once it has been read so long.
inline constexpr double kRecordFactor = 3;
inline constexpr Duration kRecordKnownAfter = 7 * kDay;
inline constexpr double kLeastLeap = 7;              // Real currents often jump by less.
inline constexpr std::uint64_t kLongestWildRun = 6;  // A longer one is a step in scale, or real.

// What the platform's humidity and conductance say, as far as they are believed.
struct Weather {
  bool wet = false;  // Between wet and dry, and without such sensors, it is neither.
  bool dry = false;
  bool parched = false;         // It is dry, and conductance agrees.
  bool by_conductance = false;  // Humidity alone is a weaker sign of wetness.
  bool wetter = true;   // Unless both are known not to have risen much since the reading before,
  bool drier = true;    // or not to have fallen much.
  bool zigzag = false;  // Humidity and temperature both seem to be another device's.

  bool steady() const { return !wetter && !drier; }
};

// A channel's run of exactly equal values.
struct Repeats {
  double value = 0;
  Time since;
  std::uint64_t count = 0;

  void add(Time time, double next) {
    if (count == 0 || next != value) *this = {next, time, 0};
    ++count;
  }
  // Whether they had gone on for `span` at `time`. A few equal values far apart prove nothing.
  bool last_for(Duration span, Time time) const { return count >= 12 && time - since >= span; }

  template <class Visit>
  void fields(Visit& visit) {
    visit("value", value), visit("since", since), visit("count", count);
  }
};

// The place just before one value of a current. A fault that shows only later is dated back to one.
struct Mark {
  Time time;           // Of that value.
  Time previous;       // Of the last believed value before it,
  double charge = 0;   // and the believed µA·h,
  double largest = 0;  // and the largest believed µA, until then.

  template <class Visit>
  void fields(Visit& visit) {
    visit("time", time), visit("previous", previous);
    visit("charge", charge), visit("largest", largest);
  }
};

struct CurrentOptions {
  double floor_ua = 0.01;  // Less than this counts as no current.
  Duration max_gap = 12 * kHour;
  Duration stuck_after = 2 * kDay;
  bool by_exception = false;  // Small changes go unreported, so a repeated value proves nothing.
};

struct CurrentSample {
  Mark mark;
  double value = 0;         // The magnitude, in µA.
  double before = 0;        // The magnitude before it, believed or not.
  bool follows_on = false;  // The value before was believed, and is recent.
  const Repeats& repeats;   // This value included.
  const Weather& weather;
  Duration age{};  // For how long the sensor has been read.

  Duration age_at(const Mark& earlier) const { return age - (mark.time - earlier.time); }
};

// What a check has found: the fault, and where it began.
struct Diagnosis {
  Fault fault = Fault::wild;
  Mark began;
};

// Where no one sign of a fault is sure, the checks count them.
inline int count_true(std::initializer_list<bool> signs) {
  return static_cast<int>(std::ranges::count(signs, true));
}

}  // namespace patina::screening
