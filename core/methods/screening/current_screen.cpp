#include "core/methods/screening/current_screen.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/methods/screening/codes.h"

namespace patina::screening {
namespace {

// A number is taken for a code from this size in µA, and this many times the sensor's record.
constexpr double kSmallestCode = 9;
constexpr double kCodeOverRecord = 1.5;
constexpr double kNoiseOverFloor = 1.001;  // Leaves room for rounding.
constexpr double kTracksApart = 0.3;       // As a share of the higher of two currents.
// One burst seldom adds more than this share to all the charge before it.
constexpr double kMostUsualBurst = 0.5;

}  // namespace

// It runs for every value, so all that it calls is inlined.
[[gnu::flatten]] CurrentVerdict CurrentScreen::add(const CurrentOptions& options, Time time,
                                                   double microamps, const Weather& weather) {
  const double value = std::abs(microamps);
  const Mark here{time, first_ ? believed_at_ : time, charge_, largest_};
  if (value > std::max(kSmallestCode, kCodeOverRecord * largest_) && looks_like_error_code(value)) {
    return doubt({Fault::error_code, here}, time);
  }
  first_ = first_.value_or(time);
  repeats_.add(time, value);
  const CurrentSample sample{.mark = here,
                             .value = value,
                             .before = std::exchange(before_, value),
                             .follows_on = !hole_ && time - believed_at_ <= kLongestBridge,
                             .repeats = repeats_,
                             .weather = weather,
                             .age = time - *first_};
  const std::optional<Diagnosis> finding = examine(options, sample);
  unsettled_ = floor_.unsettled(sample) || surge_.unsettled() || response_.unsettled() ||
               alternation_.suspected();
  if (finding) return doubt(*finding, time);
  if (hole_) return believe_after_hole(options, time, value);
  believe(options, time, value);
  return {};
}

CurrentVerdict CurrentScreen::doubt(const Diagnosis& finding, Time now) {
  hole_ = true;
  return {Verdict{finding.fault, finding.began.time}, withdraw(finding.began, now)};
}

CurrentVerdict CurrentScreen::believe_after_hole(const CurrentOptions& options, Time time,
                                                 double value) {
  const CurrentVerdict verdict{.withdrawal = leave_out(time)};
  believe(options, time, value);
  return verdict;
}

std::optional<Withdrawal> CurrentScreen::leave_out(Time time) {
  hole_ = true;
  return withdraw({time, believed_at_}, time);
}

// A step in scale cannot be told from a storm until the current has been back to rest.
double CurrentScreen::unconfirmed_charge() const {
  const Mark& rested = floor_.floor() > 0 ? floor_.last_at_floor() : surge_.last_settled();
  if (!unsettled_ || !first_ || rested.time - *first_ < kRecordKnownAfter ||
      believed_at_ - rested.time > kLongestBurst) {
    return 0;
  }
  return std::max(charge_ - (1 + kMostUsualBurst) * rested.charge, 0.0);
}

// Where several checks object, the one with the most direct evidence names the fault.
std::optional<Diagnosis> CurrentScreen::examine(const CurrentOptions& options,
                                                const CurrentSample& sample) {
  const double rest = kNoiseOverFloor * std::max(options.floor_ua, floor_.floor().value_or(0));
  const auto alternating = check_alternation(sample, rest);
  if (const auto off_floor = floor_.add(options, sample)) {
    surge_.end();
    return off_floor;
  }
  const auto surge = surge_.add(options, sample, floor_.floor());
  if (alternating) return alternating;
  if (surge) return surge;
  return response_.add(sample, rest);
}

std::optional<Diagnosis> CurrentScreen::check_alternation(const CurrentSample& sample,
                                                          double rest) {
  if (alternation_.quiet()) calm_ = sample.mark;
  const double higher = std::max(sample.value, sample.before);
  const bool returned =
      alternation_.returns(sample.mark.time, sample.value, std::max(kTracksApart * higher, rest));
  // Two devices at rest agree, which says nothing for or against.
  if (sample.weather.zigzag || higher > 2 * rest || !alternation_.found()) {
    alternation_.count(returned || sample.weather.zigzag);
  }
  if (!alternation_.found()) return std::nullopt;
  return Diagnosis{Fault::alternating, calm_};
}

std::optional<Withdrawal> CurrentScreen::withdraw(const Mark& began, Time now) {
  // A sensor's first value has none before it.
  const bool dated_back =
      began.previous < believed_at_ || (began.time == believed_at_ && !withdrawn_);
  if (!first_ || (!dated_back && (withdrawn_ || now - believed_at_ <= kLongestBridge))) return {};
  withdrawn_ = true;
  if (!dated_back) return Withdrawal{believed_at_, 0};
  const Withdrawal withdrawal{began.previous, charge_ - began.charge};
  believed_at_ = began.previous;
  charge_ = began.charge;
  largest_ = began.largest;
  return withdrawal;
}

// The charge is summed as the engine sums it, so that a withdrawal can say how much to take back.
void CurrentScreen::believe(const CurrentOptions& options, Time time, double value) {
  const double counted = value > options.floor_ua ? value : 0;
  if (!withdrawn_ && time - believed_at_ <= options.max_gap) {
    charge_ += (believed_ + counted) / 2 * to_hours(time - believed_at_);
  }
  believed_at_ = time;
  believed_ = counted;
  largest_ = std::max(largest_, value);
  hole_ = withdrawn_ = false;
}

}  // namespace patina::screening
