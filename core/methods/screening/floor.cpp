#include "core/methods/screening/floor.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>

namespace patina::screening {
namespace {

constexpr std::uint64_t kRepeatsOfFloor = 6;
// A repeated level above this, in µA, is a current rather than a floor.
constexpr double kHighestUsualFloor = 0.1;
constexpr std::uint64_t kChangesOfVarying = 24;
constexpr double kOffFloor = 2.5;  // A value within this factor of the floor is on it.
// After this many harmless dips, the floor was only the last digit before zero.
constexpr std::uint64_t kMostDips = 3;

// A value that is fewer steps of the last digit than this may repeat by chance, if any has before.
constexpr double kFinelyResolved = 50;
constexpr std::uint64_t kRepeatsOfNewUnit = 3;
constexpr std::uint64_t kRepeatsOfStuck = 5;
constexpr Duration kShortestStuck = 2 * kHour;
constexpr int kTimesLongestRepeat = 3;

constexpr double kLeastJump = 4;
constexpr double kAlike = 1.5;
constexpr std::size_t kMostJumps = 8;
// A burst is worth waiting for if it holds this many average days of charge.
constexpr double kDaysOfLargeBurst = 2;
constexpr Duration kLongestBurst = 7 * kDay;

bool alike(double first, double second) {
  return std::max(first, second) <= kAlike * std::min(first, second);
}

bool is_power_of_ten(double factor) {
  const double exponent = std::log10(factor);
  return std::abs(exponent - std::round(exponent)) < 1e-6;
}

}  // namespace

std::optional<Diagnosis> FloorCheck::add(const CurrentOptions& options,
                                         const CurrentSample& sample) {
  if (sample.repeats.count == 1) repeat_ = sample.mark;
  if (options.by_exception) {
    false_floor_.reset();
    learn(options, sample);
    return std::nullopt;
  }
  if (false_floor_ && false_floor_holds(sample)) return Diagnosis{fault_, began_};
  false_floor_.reset();

  auto finding = judge_low(sample);
  if (!finding) finding = judge_repeat(options, sample);
  if (!finding) learn(options, sample);
  return finding;
}

// Nothing can lie below a floor that has risen, and a floor that has fallen must be seen to return.
bool FloorCheck::false_floor_holds(const CurrentSample& sample) {
  if (sample.value == *false_floor_) {
    // A stuck sensor never leaves its value and comes back to it.
    if (sample.repeats.count == 1) std::tie(fault_, began_) = std::tuple(Fault::scale_step, step_);
    return true;
  }
  if (!(floor_ > 0)) return false;
  if (*false_floor_ < *floor_) return sample.value != *floor_ || sample.repeats.count < 2;
  if (sample.value < *false_floor_) return false;
  // A fall by the same factor may be the end of the step. If not, the next rest will show it.
  const double factor = *false_floor_ / *floor_;
  if (!sample.weather.steady || !alike(sample.before / sample.value, factor)) return true;
  jumps_ = {{sample.mark, factor, sample.value}};
  return false;
}

std::optional<Diagnosis> FloorCheck::judge_low(const CurrentSample& sample) {
  if (!floor_ || sample.value >= *floor_ / kOffFloor) {
    if (below_ && ++dips_ >= kMostDips) floor_ = 0;
    below_.reset();
    return std::nullopt;
  }
  below_ = below_.value_or(sample.mark);
  if (sample.weather.wet || sample.before > kOffFloor * *floor_) dips_ = 0;
  if (sample.value > 0 && sample.repeats.count >= kRepeatsOfNewUnit) {
    dips_ = 0;
    return rest_on(sample.value, Fault::scale_step, *below_);
  }
  return Diagnosis{Fault::below_floor, *below_};
}

std::optional<Diagnosis> FloorCheck::judge_repeat(const CurrentOptions& options,
                                                  const CurrentSample& sample) {
  const double value = sample.value;
  const std::uint64_t count = sample.repeats.count;
  const double rest = floor_ ? kOffFloor * *floor_ : kHighestUsualFloor;
  if (count < 2 || value <= std::max(rest, options.floor_ua)) return std::nullopt;

  const bool varies = changes_ >= kChangesOfVarying;
  const bool no_chance =
      varies && (value >= kFinelyResolved * resolution_ || longest_repeat_ == Duration());
  if (floor_ > 0 && is_power_of_ten(value / *floor_) &&
      count >= (sample.weather.dry ? 2 : kRepeatsOfNewUnit) &&
      (no_chance ? longest_repeat_ < kShortestStuck : sample.weather.dry && changes_ == 0)) {
    return rest_on(value, Fault::scale_step, step_to(value));
  }
  // A wet sensor that repeats its largest value may be at the top of its range.
  const bool clipped = value >= repeat_.largest && sample.weather.wet;
  const Duration bearable = no_chance && !clipped
                                ? std::max(kShortestStuck, kTimesLongestRepeat * longest_repeat_)
                                : options.stuck_after;
  if (varies && count >= kRepeatsOfStuck && sample.mark.time - repeat_.time >= bearable) {
    // While it is dry, the value is as likely to be a floor that has moved.
    return rest_on(value, Fault::stuck, sample.weather.wet ? repeat_ : step_to(value));
  }
  return std::nullopt;
}

Diagnosis FloorCheck::rest_on(double value, Fault fault, const Mark& began) {
  false_floor_ = value;
  fault_ = fault;
  began_ = began;
  step_ = fault == Fault::stuck ? step_to(value) : began;
  jumps_.clear();
  return {fault_, began_};
}

// A scale that changes in mid-burst shows only once the burst is over. It changed at the jump that
// is most like the change of the floor.
Mark FloorCheck::step_to(double false_floor) const {
  Mark step = repeat_;
  double best = std::numeric_limits<double>::infinity();
  for (const Jump& jump : jumps_) {
    const double unlike = std::abs(std::log(jump.factor * floor_.value_or(0) / false_floor));
    if (jump.lowest >= false_floor && unlike < best)
      std::tie(step, best) = std::tie(jump.mark, unlike);
  }
  return step;
}

void FloorCheck::learn(const CurrentOptions& options, const CurrentSample& sample) {
  const double value = sample.value;
  if (sample.repeats.count >= kRepeatsOfFloor && value <= kHighestUsualFloor) {
    floor_ = std::min(value, floor_.value_or(value));
  }
  const double rest = std::max(options.floor_ua, floor_.value_or(0));
  if (value <= rest) {
    at_floor_ = sample.mark;
    jumps_.clear();
  } else if (value != sample.before && sample.before > rest) {
    const double change = std::abs(value - sample.before);
    resolution_ = changes_++ == 0 ? change : std::min(resolution_, change);
  }
  // A run counts once it has ended, or it would keep raising the bar for itself.
  if (sample.repeats.count == 1) {
    longest_repeat_ = std::max(longest_repeat_, last_repeat_);
  }
  last_repeat_ = value > kOffFloor * rest ? sample.mark.time - repeat_.time : Duration();

  for (Jump& jump : jumps_) jump.lowest = std::min(jump.lowest, value);
  if (floor_ > 0 && value >= kLeastJump * std::max(sample.before, *floor_)) {
    if (jumps_.size() >= kMostJumps)
      jumps_.erase(std::ranges::min_element(jumps_, {}, &Jump::factor));
    jumps_.push_back({sample.mark, value / std::max(sample.before, *floor_), value});
  }
}

bool FloorCheck::unsettled(const CurrentSample& newest) const {
  if (false_floor_) return fault_ == Fault::stuck && step_.time < began_.time;
  if (last_repeat_ > Duration() && changes_ >= kChangesOfVarying) return true;
  if (jumps_.empty() || newest.mark.time - jumps_.back().mark.time > kLongestBurst) return false;
  const double burst = newest.mark.charge - at_floor_.charge;
  return burst * to_days(newest.age) > kDaysOfLargeBurst * at_floor_.charge;
}

}  // namespace patina::screening
