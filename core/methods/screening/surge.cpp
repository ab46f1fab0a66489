#include "core/methods/screening/surge.h"

#include <algorithm>
#include <cmath>

#include "core/methods/screening/jumps.h"

namespace patina::screening {
namespace {

// In µA. Real sensors leap from their floor to about half of the first, whatever came before, and
// stay below the second.
constexpr double kAlwaysPlausible = 25;
constexpr double kHighestUsual = 100;
// Up to kHighestUsual, a value is wild at this many times the record. Above, kRecordFactor is
// enough.
constexpr double kWildFactor = 10;
// A leap of this factor, from a current that was already flowing, is a change of unit.
constexpr double kUnitFactor = 300;
// A smaller leap is remembered, in case what follows it is a record by this factor.
constexpr double kClearRecord = 1.5;
// A leap of this size in steady weather is not forgotten for a smaller one.
constexpr double kLargeLeap = 15;
// A fall of this size that the weather does not explain ends a fault, whatever it falls to.
constexpr double kLargeFall = 30;
// Nothing real lifts a resting current this far in steady weather that is not wet, and holds it
// there.
constexpr double kLeapFromNothing = 40;

// In steady weather, a smooth current moves by over kRoughStep at most once in this many steps.
constexpr std::uint64_t kStepsOfSmooth = 100;
constexpr double kRoughStep = 2;
constexpr double kLeastStep = 5;

// A dry current has stopped falling when one block's mean is this share of the one before. A
// blister that drains with a time constant of up to nine hours falls faster.
constexpr Duration kDryBlock = 2 * kHour;
constexpr double kLevelShare = 0.8;
// So has one that twice rises by this factor with nothing to wet it, as magnified noise does.
constexpr double kNoisyRise = 1.5;
constexpr std::uint64_t kValuesOfRest = 4;
constexpr double kAtRest = 3;  // Within this factor of the floor or the dry level.

constexpr Duration kLongestSpike = 3 * kHour;
constexpr Duration kShortestPast = 2 * kHour;  // Before this, nothing is known of a sensor's size.
constexpr Duration kLongestWait = 4 * kDay;    // For a record to be explained, or a surge to recur.

}  // namespace

void SurgeCheck::DrySpell::add(const CurrentSample& sample) {
  const Time now = sample.mark.time;
  level.reset();
  if (!sample.weather.dry) {
    *this = {};
    return;
  }
  if (count > 0 && now - block_from >= kDryBlock) {
    const double mean = sum / count;
    if (block_before && mean >= kLevelShare * *block_before) level = std::min(mean, *block_before);
    block_before = mean;
    sum = count = 0;
  }
  if (sample.weather.parched && !sample.weather.wetter &&
      sample.value > kNoisyRise * sample.before) {
    const double middle = (sample.value + sample.before) / 2;
    if (noise) level = std::min(*noise, middle);
    noise = middle;
  }
  if (count == 0) block_from = now;
  sum += sample.value;
  count += 1;
}

std::optional<Diagnosis> SurgeCheck::add(const CurrentOptions& options, const CurrentSample& sample,
                                         std::optional<double> floor) {
  const double least = std::max({options.floor_ua, floor.value_or(0), 1e-9});
  const double rise = std::max(sample.value, least) / std::max(sample.before, least);
  const double rest = kAtRest * std::max(least, floor.value_or(dry_level_.value_or(0)));
  dry_.add(sample);
  const std::optional<double>& level = dry_.level;
  if (surge_) {
    if (level > rest) surge_->high_at = sample.mark.time;
    if (!goes_on(sample, rise, rest)) surge_.reset();
  } else if (const auto ended = ended_by(sample, 1 / rise, rest, floor.has_value())) {
    record_broken_ = false;
    leap_.reset();
    return ended;
  }
  if (!surge_) {
    if (const auto found = find_surge(sample, rise, rest, floor.has_value())) surge_ = found;
  }
  if (surge_) {
    record_broken_ = false;
    leap_.reset();
    return Diagnosis{surge_->values > kLongestWildRun ? Fault::scale_step : Fault::wild,
                     surge_->began};
  }
  if (level) dry_level_ = std::min(*level, dry_level_.value_or(*level));
  learn(sample, rise, rest);
  return std::nullopt;
}

std::optional<SurgeCheck::Surge> SurgeCheck::find_surge(const CurrentSample& sample, double rise,
                                                        double rest, bool has_floor) const {
  const auto since = [&sample](const Mark& began, double factor, std::uint64_t values) {
    return Surge{began, factor, sample.value, values, false, sample.mark.time};
  };
  const bool after_leap =
      leap_ && rise < (leap_->steady && leap_->factor >= kLargeLeap ? leap_->factor : kLeastLeap);
  if (after_leap &&
      sample.value >
          std::max(kHighestUsual, kRecordFactor * std::max(leap_->mark.largest, vouched_))) {
    return since(leap_->mark, leap_->factor, leap_->values + 1);
  }
  const bool unexplained = sample.follows_on && !sample.weather.wetter;
  const double record = std::max(sample.mark.largest, vouched_);
  const bool new_unit =
      rise >= kUnitFactor && (sample.before > rest || unexplained) &&
      sample.value > std::max(kAlwaysPlausible, unexplained ? record / kRecordFactor : record);
  if (new_unit || is_wild(sample)) {
    Surge surge = since(sample.mark, rise, 1);
    surge.always_wet = sample.weather.wet && !new_unit && !(unexplained && is_smooth());
    return surge;
  }
  // A magnified current can also climb in small steps, and take its record with it.
  if (settled_.largest > 0 &&
      sample.value >
          std::max({kHighestUsual, kWildFactor * settled_.largest, kRecordFactor * vouched_})) {
    return since(settled_, sample.value / settled_.largest, kLongestWildRun + 1);
  }
  // An exact floor tells of a step in scale more surely than what follows.
  if (has_floor || sample.value <= rest) return std::nullopt;
  if (is_smooth() && leap_ && leap_->steady && sample.value > kClearRecord * leap_->mark.largest) {
    return since(leap_->mark, leap_->factor, leap_->values + 1);
  }
  if (sample.age < kRecordKnownAfter) return std::nullopt;
  if (leap_ && leap_->from_nothing && leap_->values >= kLongestWildRun) {
    Surge surge = since(leap_->mark, leap_->factor, leap_->values + 1);
    surge.of_noise = true;
    return surge;
  }
  if (record_broken_ && dry_level_ && dry_.level > rest) {
    return since(settled_, *dry_.level / rest * kAtRest, kLongestWildRun + 1);
  }
  return std::nullopt;
}

// Some faults are believed while they last, and show only by the abrupt fall that ends them.
std::optional<Diagnosis> SurgeCheck::ended_by(const CurrentSample& sample, double fall, double rest,
                                              bool has_floor) const {
  if (fall < kLeastStep) return std::nullopt;
  // A sensor's first values had nothing to be judged by.
  if (settled_.largest == 0 && sample.before > kHighestUsual && fall >= kLargeFall) {
    return Diagnosis{Fault::wild, settled_};
  }
  if (sample.weather.drier || sample.age < kRecordKnownAfter) return std::nullopt;
  const Mark& began = leap_ ? leap_->mark : settled_;
  // A step within one burst leaves a record between a rise and a fall of one size.
  const bool undoes_leap = leap_ && leap_->steady && leap_->values > kLongestWildRun &&
                           fall >= kLeastLeap && are_within(kMostMasking, fall, leap_->factor) &&
                           (is_smooth() || sample.mark.largest > kClearRecord * began.largest);
  // If it began with a wetting, only the record and the fall are left.
  const bool ends_record = record_broken_ && !has_floor && sample.follows_on &&
                           (is_smooth() || fall >= 2 * kLeastStep) &&
                           sample.before > kLeastLeap * rest &&
                           sample.mark.time - began.time > kLongestSpike;
  if (!undoes_leap && !ends_record) return std::nullopt;
  return Diagnosis{Fault::scale_step, began};
}

bool SurgeCheck::is_wild(const CurrentSample& sample) const {
  if (sample.age == Duration()) return false;
  const double record = std::max(sample.mark.largest, vouched_);
  const double usual = sample.age < kRecordKnownAfter
                           ? kHighestUsual
                           : std::clamp(kWildFactor * record, kAlwaysPlausible, kHighestUsual);
  return sample.value > std::max(usual, kRecordFactor * record);
}

bool SurgeCheck::is_smooth() const {
  return steady_steps_ >= kStepsOfSmooth && rough_steps_ * kStepsOfSmooth <= steady_steps_;
}

bool SurgeCheck::ends_abruptly(const CurrentSample& sample, double fall, double rest) const {
  const Surge& surge = *surge_;
  const bool brief = surge.values <= kLongestWildRun;
  const bool undone = fall >= surge.factor / kMostMasking;
  if (brief && fall >= kLargeFall && (undone || !sample.weather.drier) && !is_wild(sample)) {
    return true;
  }
  const bool telling =
      undone || (!surge.of_noise && (brief || (is_smooth() && sample.weather.steady())));
  return fall >= kLeastStep && telling && (brief || sample.before > kLeastLeap * rest) &&
         sample.value <= std::max(kRecordFactor * surge.began.largest, rest);
}

// A fault ends as abruptly as it began. What dies away by itself was real, and will be believed
// the next time.
bool SurgeCheck::goes_on(const CurrentSample& sample, double rise, double rest) {
  if (ends_abruptly(sample, 1 / rise, rest)) return false;
  Surge& surge = *surge_;
  const double record = surge.began.largest;
  surge.always_wet &= sample.weather.wet;
  surge.peak = std::max(surge.peak, sample.value);
  const bool long_run = ++surge.values > kLongestWildRun;
  const bool storm = long_run && surge.always_wet && surge.peak <= kHighestUsual;
  // A large sensor rests at a higher level, which is not known on its first day.
  double low = rest / 2;
  if (const Duration past = sample.age_at(surge.began); past < kDay && !dry_level_) {
    low = std::max(low, past < kShortestPast ? surge.peak / kLargeFall : record);
  }
  // Magnified noise passes through zero too, so one low value is not enough.
  surge.resting = sample.value <= low ? surge.resting + 1 : 0;
  const bool at_rest = surge.resting >= kValuesOfRest;
  if (storm || (at_rest && long_run)) {
    vouched_ = std::max(vouched_, surge.peak);
    if (at_rest && low > rest) dry_level_ = sample.value;
    return false;
  }
  if (sample.value > record || surge.of_noise) surge.high_at = sample.mark.time;
  return !at_rest && sample.mark.time - surge.high_at < kLongestWait;
}

void SurgeCheck::learn(const CurrentSample& sample, double rise, double rest) {
  const bool steady = sample.follows_on && sample.weather.steady();
  if (steady && std::min(sample.value, sample.before) > rest) {
    ++steady_steps_;
    if (std::max(rise, 1 / rise) > kRoughStep) ++rough_steps_;
  }
  follow_leap(sample, rise, rest);

  const Duration waited = sample.mark.time - settled_.time;
  if (sample.value <= rest || waited > (record_broken_ ? kLongestWait : kDay)) {
    settled_ = sample.mark;
    record_broken_ = false;
  }
  record_broken_ |= sample.age >= kRecordKnownAfter && sample.value > rest &&
                    sample.value > kRecordFactor * settled_.largest;
  record_broken_ |= settled_.largest == 0 && sample.value > kHighestUsual;
}

void SurgeCheck::follow_leap(const CurrentSample& sample, double rise, double rest) {
  const bool steady = sample.follows_on && sample.weather.steady();
  if (leap_ && (sample.value <= rest || sample.mark.time - leap_->mark.time > kLongestWait)) {
    leap_.reset();
  }
  const bool led_to_record = leap_ && sample.mark.largest > leap_->mark.largest;
  const bool odd = leap_ && leap_->steady && is_smooth();
  const bool large = leap_ && leap_->steady && leap_->factor >= kLargeLeap &&
                     sample.value >= leap_->factor * rest / kAtRest;
  if (rise >= (led_to_record || large ? leap_->factor : kLeastLeap) && (steady || !odd) &&
      !(leap_ && leap_->from_nothing)) {
    const bool from_nothing = steady && (sample.weather.dry || sample.weather.by_conductance) &&
                              sample.before <= rest && rise >= kLeapFromNothing;
    leap_ = {sample.mark, rise, from_nothing,
             steady && (sample.before > rest || sample.weather.dry)};
  }
  if (!leap_) return;
  ++leap_->values;
  leap_->from_nothing &= !sample.weather.wet;
}

}  // namespace patina::screening
