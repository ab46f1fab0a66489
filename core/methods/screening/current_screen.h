#pragma once

#include <cmath>
#include <optional>

#include "core/methods/screening/alternation.h"
#include "core/methods/screening/floor.h"
#include "core/methods/screening/response.h"
#include "core/methods/screening/surge.h"

namespace patina::screening {

// A hole of up to this length, where values were left out, is bridged like any lost reading. A
// longer one is unmeasured time.
inline constexpr Duration kLongestBridge = 3 * kHour;

// The current after a time is not to be counted, though some of it was believed when it came.
struct Withdrawal {
  Time after;
  double microamp_hours = 0;  // What had been believed since.
};

struct CurrentVerdict {
  std::optional<Verdict> doubt;  // Empty if the value is believed.
  std::optional<Withdrawal> withdrawal;
};

// Decides, value by value and in constant memory, which of one galvanic current to believe.
class CurrentScreen {
 public:
  // Values come in time order.
  CurrentVerdict add(const CurrentOptions& options, Time time, double microamps,
                     const Weather& weather);
  // A value was voided.
  std::optional<Withdrawal> leave_out(Time time);
  std::optional<double> floor() const { return floor_.floor(); }  // If it has an exact one.
  bool is_above_record(double microamps) const { return std::abs(microamps) > largest_; }
  // Whether recent values that were believed may yet be withdrawn.
  bool unsettled() const { return unsettled_; }
  // The µA·h among those by which the burst that is under way has gone beyond all expectation.
  double unconfirmed_charge() const;

  template <class Visit>
  void fields(Visit& visit) {
    visit("first", first_), visit("repeats", repeats_), visit("before", before_);
    visit("believed_at", believed_at_), visit("believed", believed_), visit("charge", charge_);
    visit("largest", largest_), visit("hole", hole_), visit("withdrawn", withdrawn_);
    visit("unsettled", unsettled_), visit("floor", floor_), visit("surge", surge_);
    visit("response", response_), visit("alternation", alternation_), visit("calm", calm_);
  }

 private:
  std::optional<Diagnosis> examine(const CurrentOptions& options, const CurrentSample& sample);
  std::optional<Diagnosis> check_alternation(const CurrentSample& sample, double rest);
  std::optional<Withdrawal> withdraw(const Mark& began, Time now);
  CurrentVerdict doubt(const Diagnosis& finding, Time now);
  CurrentVerdict believe_after_hole(const CurrentOptions& options, Time time, double value);
  void believe(const CurrentOptions& options, Time time, double value);

  std::optional<Time> first_;
  Repeats repeats_;
  double before_ = 0;  // The last magnitude that was no error code.
  Time believed_at_;
  double believed_ = 0;
  double charge_ = 0;
  double largest_ = 0;
  bool hole_ = false;       // Values have been left out since `believed_at_`,
  bool withdrawn_ = false;  // and too many to bridge.
  bool unsettled_ = false;

  FloorCheck floor_;
  SurgeCheck surge_;
  ResponseCheck response_;
  Alternation alternation_;
  Mark calm_;  // Before the first sign of alternation.
};

}  // namespace patina::screening
