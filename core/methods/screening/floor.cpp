#include "core/methods/screening/floor.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace patina::screening {
namespace {

// So many repeats show a floor: in the last digits of a finely resolved value, in dry weather, and
// otherwise. A coarse instrument can repeat a small current all night.
constexpr std::uint64_t kFineRepeatsOfFloor = 4;
constexpr std::uint64_t kDryRepeatsOfFloor = 6;
constexpr std::uint64_t kRepeatsOfFloor = 48;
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

// A value is a floor that has risen once it has so many of the signs in judge_step(). Real currents
// have had two.
constexpr int kSignsOfStep = 3;
constexpr double kAlike = 1.5;    // A jump within this factor of a step is a sign of it.
constexpr double kHugeStep = 50;  // From here on, the value need not have come before.
// A burst is worth waiting for if it holds this many average days of charge.
constexpr double kDaysOfLargeBurst = 2;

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

  if (const auto low = judge_low(sample)) return low;
  if (const auto step = judge_step(sample)) return step;
  if (const auto repeat = judge_repeat(options, sample)) return repeat;
  learn(options, sample);
  return std::nullopt;
}

// Nothing can lie below a floor that has risen. Short of that, its fault can only seem to be over,
// and stands again from where it began if the false floor comes back first.
bool FloorCheck::false_floor_holds(const CurrentSample& sample) {
  if (sample.value == *false_floor_) {
    // A stuck sensor never leaves its value and comes back to it.
    if (sample.repeats.count == 1) std::tie(fault_, began_) = std::tuple(Fault::scale_step, step_);
    seems_over_ = false;
    return true;
  }
  const bool fallen = *false_floor_ < floor_;
  if (!(floor_ > 0) || (fallen ? has_risen_back(sample) : sample.value < *false_floor_)) {
    false_floor_.reset();
    return false;
  }
  if (fallen) return true;
  const double fall = sample.before / sample.value;
  seems_over_ |= (fault_ == Fault::stuck && !may_be_step_) ||
                 (!sample.weather.drier && fall >= kOffFloor &&
                  are_within(kMostMasking, fall, *false_floor_ / *floor_));
  return !seems_over_;
}

// A scale that was too small is over at the true floor, at a jump that undoes it, or at a value
// that would otherwise break the sensor's record.
bool FloorCheck::has_risen_back(const CurrentSample& sample) const {
  if (sample.value <= *floor_) return sample.value == *floor_ && sample.repeats.count >= 2;
  const double scale = *false_floor_ / *floor_;
  const bool undone = !sample.weather.wetter && sample.before > *false_floor_ &&
                      are_within(kAlike, sample.before / sample.value, scale);
  return undone || sample.value > kRecordFactor * scale * sample.mark.largest;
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

// A floor that has risen is the lowest value since a jump, and comes again and again.
std::optional<Diagnosis> FloorCheck::judge_step(const CurrentSample& sample) {
  if (!(floor_ > 0)) return std::nullopt;
  if (const auto began = jumps_.undo(sample, *floor_)) return Diagnosis{Fault::scale_step, *began};
  const double value = sample.value;
  if (value <= kOffFloor * *floor_ || (changes_ > 0 && repeats_by_chance(value))) return {};
  const Jumps::Jump* jump = step_to(value);
  if (jump == nullptr || (value != jump->lowest && value < kHugeStep * *floor_)) return {};

  const std::uint64_t count = sample.repeats.count;
  const bool lowest = value == jump->lowest;
  const std::uint64_t returns = lowest ? jump->returns + (count == 1 ? 1 : 0) : 0;
  // Where a current holds one level for hours, a floor must also be seen to be left and regained.
  const bool holds_levels =
      longest_repeat_ >= kShortestStuck || (changes_ < kChangesOfVarying && !sample.weather.dry);
  if (holds_levels && (returns == 0 || count < 3 || changes_ < 3)) return std::nullopt;

  const double scale = value / *floor_;
  const bool alike = are_within(kAlike, jump->factor, scale);
  const bool level_since = count >= 3 && jump->values < count;
  const int signs = count_true({count >= 2, count >= 3, returns >= 1, sample.weather.dry,
                                alike && (!jump->from_floor || level_since)}) +
                    2 * count_true({returns >= 2, is_power_of_ten(scale)});
  if (signs < kSignsOfStep + (scale < kLeastHarmfulStep ? 1 : 0)) return std::nullopt;
  return rest_on(value, Fault::scale_step, jump->mark);
}

std::optional<Diagnosis> FloorCheck::judge_repeat(const CurrentOptions& options,
                                                  const CurrentSample& sample) {
  const double value = sample.value;
  const double rest = floor_ ? kOffFloor * *floor_ : highest_floor(options, sample);
  if (sample.repeats.count < kRepeatsOfStuck || changes_ < kChangesOfVarying ||
      value <= std::max(rest, options.floor_ua)) {
    return std::nullopt;
  }
  // A wet sensor that repeats its largest value may be at the top of its range.
  const bool clipped = value >= repeat_.largest && sample.weather.wet;
  const Duration bearable = repeats_by_chance(value) || clipped
                                ? options.stuck_after
                                : std::max(kShortestStuck, kTimesLongestRepeat * longest_repeat_);
  if (sample.mark.time - repeat_.time < bearable) return std::nullopt;

  // While it is not wet, the value is as likely to be a floor that has moved.
  const Jumps::Jump* jump = step_to(value);
  const bool moved =
      jump != nullptr &&
      (!sample.weather.wet ||
       (jump->unexplained && are_within(kMostMasking, jump->factor, value / *floor_)));
  return rest_on(value, Fault::stuck, moved ? jump->mark : repeat_);
}

// A sensor that has long been coming down to no current cannot have a floor far above that.
double FloorCheck::highest_floor(const CurrentOptions& options, const CurrentSample& sample) const {
  const bool has_rested = at_floor_.time != Time() && sample.age_at(at_floor_) >= kDay;
  return has_rested ? std::min(kOffFloor * options.floor_ua, kHighestUsualFloor)
                    : kHighestUsualFloor;
}

bool FloorCheck::is_finely_resolved(double value) const {
  return changes_ > 0 && value >= kFinelyResolved * resolution_;
}

bool FloorCheck::repeats_by_chance(double value) const {
  return !is_finely_resolved(value) &&
         (changes_ < kChangesOfVarying || longest_repeat_ > Duration());
}

const Jumps::Jump* FloorCheck::step_to(double false_floor) const {
  return floor_ > 0 ? jumps_.step_to(false_floor, *floor_) : nullptr;
}

Diagnosis FloorCheck::rest_on(double value, Fault fault, const Mark& began) {
  const Jumps::Jump* jump = fault == Fault::stuck ? step_to(value) : nullptr;
  false_floor_ = value;
  fault_ = fault;
  began_ = began;
  step_ = jump != nullptr ? jump->mark : began;
  may_be_step_ = jump != nullptr || value >= kLeastHarmfulStep * floor_.value_or(0);
  seems_over_ = false;
  jumps_.clear();
  return {fault_, began_};
}

void FloorCheck::learn(const CurrentOptions& options, const CurrentSample& sample) {
  const double value = sample.value;
  if (value <= highest_floor(options, sample) && !(floor_ && *floor_ <= value)) {
    const bool at_rest = sample.weather.dry || value <= options.floor_ua;
    const std::uint64_t usual = at_rest ? kDryRepeatsOfFloor : kRepeatsOfFloor;
    if (sample.repeats.count >= (is_finely_resolved(value) ? kFineRepeatsOfFloor : usual)) {
      floor_ = value;
    }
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
  if (floor_ > 0 && value > rest) jumps_.add(sample, *floor_);
}

bool FloorCheck::unsettled(const CurrentSample& newest) const {
  if (false_floor_) return seems_over_ || (fault_ == Fault::stuck && step_.time < began_.time);
  if (last_repeat_ > Duration() && changes_ >= kChangesOfVarying) return true;
  if (jumps_.newest() < newest.mark.time - kLongestBurst) return false;
  const double burst = newest.mark.charge - at_floor_.charge;
  return burst * to_days(newest.age) > kDaysOfLargeBurst * at_floor_.charge;
}

}  // namespace patina::screening
