#pragma once

#include <cstdint>
#include <optional>

#include "core/methods/screening/alternation.h"
#include "core/methods/screening/habits.h"
#include "core/methods/screening/sample.h"

namespace patina::screening {

// Decides, value by value and in constant memory, which of a platform's humidity, temperature or
// conductance to believe.
class ClimateScreen {
 public:
  // Values come in time order. `celsius` is the platform's temperature, if it has a recent one.
  std::optional<Verdict> add(const Habits& habits, Duration stuck_after, Time time, double value,
                             std::optional<double> celsius);

  // The last value, if it was believed and is no older than a few readings.
  std::optional<double> recent(Time now) const {
    if (doubted_ || !value_ || now - time_ > kRecent) return std::nullopt;
    return *value_;
  }
  void leave_out() { doubted_ = true, zigzag_ = false; }  // A value was voided.
  double change() const { return change_; }               // From the believed value before it.
  bool zigzag() const { return zigzag_; }  // It seems to be another device's than the last.

  template <class Visit>
  void fields(Visit& visit) {
    visit("time", time_), visit("value", value_), visit("change", change_);
    visit("doubted", doubted_), visit("largest", largest_), visit("changes", changes_);
    visit("repeats", repeats_), visit("wild_since", wild_since_), visit("zigzag", zigzag_);
    visit("saturation", saturation_), visit("alternation", alternation_), visit("calm", calm_);
  }

 private:
  static constexpr Duration kRecent = 3 * kHour;

  struct Saturation {
    Time since;
    std::optional<double> coldest;
    std::optional<double> warmest;

    template <class Visit>
    void fields(Visit& visit) {
      visit("since", since), visit("coldest", coldest), visit("warmest", warmest);
    }
  };

  std::optional<Verdict> check_wild(const Habits& habits, Time time, double value);
  std::optional<Verdict> check_saturation(Duration stuck_after, Time time,
                                          std::optional<double> celsius);
  bool is_stuck(const Habits& habits, Duration stuck_after, Time time) const;

  Time time_;  // Of the last believed value.
  std::optional<double> value_;
  double change_ = 0;
  bool doubted_ = false;
  double largest_ = 0;
  std::uint64_t changes_ = 0;
  Repeats repeats_;
  std::optional<Time> wild_since_;
  std::optional<Saturation> saturation_;
  Alternation alternation_;
  Time calm_;  // Before the first sign of alternation.
  bool zigzag_ = false;
};

Weather weather_at(Time now, const ClimateScreen& rh, const ClimateScreen& temperature,
                   const ClimateScreen& conductance);

}  // namespace patina::screening
