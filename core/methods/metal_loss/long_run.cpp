#include "core/methods/metal_loss/long_run.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace patina::metal_loss {
namespace {

constexpr double kRememberedDays = 2 * kYear;
// Most of a year's loss comes in its few worst weeks, so most short records fall short of the
// year's mean. This is the allowance for that in the logarithm, while a record is new.
constexpr double kStormsUnseen = 0.45;
// The measured years had their own luck, which the filter's doubt about the typical rate leaves
// out.
constexpr double kYearsLuck = 0.3;
// The mean of a wild rate rests on storms that most years do not have, so a year's median is lifted
// less. A lift of this size in the logarithm is halved, which fits the futures' own medians.
constexpr double kHalvedLift = 15;
// A record has clearly seen storms once they lift its mean this far above its typical rate, and
// one week stands out by this share. A few uneven measurements show no such week.
constexpr double kStormyLift = 1.1;
constexpr double kStormyShare = 0.1;
constexpr double kOrdinaryWorstWeek = 5;  // In the other weeks' mean gains.

// The log of what the past would have gained with no weather and no anomaly.
double log_typical_gain(const Hypothesis& h, const Transition& whole, double age) {
  Vector lasting = h.mean;
  lasting[kWeather] = lasting[kAnomaly] = lasting[kSlowing] = 0;
  // Over a whole record the power law needs its exact integral.
  const double n = 1 + std::max(h.mean[kSlowing], kLeastSlowing);
  const double kept = 1 - std::pow(std::max(1 - whole.days / age, 0.0), n);
  const double slowing = n * std::log(age) + std::log(kept / n) - whole.log_days;
  return std::inner_product(lasting.begin(), lasting.end(), whole.effect.begin(),
                            whole.offset({}, lasting) + slowing);
}

}  // namespace

void RecentPast::pass(const Stretch& stretch) {
  const double days = stretch_.days + stretch.days;
  const double kept = std::min(kRememberedDays / days, 1.0);
  stretch_.coldness = std::lerp(stretch_.coldness, stretch.coldness, stretch.days / days);
  stretch_.days = kept * days;
  stretch_.from = stretch.from + stretch.days - stretch_.days;
  gain_ *= kept;
  days_seen_ *= kept;
  worst_.gain *= kept;
}

void RecentPast::add_gain(double gain, double days) {
  gain_ += gain;
  days_seen_ += days;
  std::shift_left(latest_.begin(), latest_.end(), 1);
  latest_.back() = {gain, days};
  Step week;
  for (const Step& step : latest_) week = {week.gain + step.gain, week.days + step.days};
  if (week.gain >= worst_.gain) worst_ = week;
}

double RecentPast::gain() const {
  return days_seen_ > 0 ? gain_ * stretch_.days / days_seen_ : 0;
}

double RecentPast::storm_share() const {
  const double other_days = days_seen_ - worst_.days;
  if (!(gain_ > 0 && other_days > 0)) return 0;
  const double usual = std::max(gain_ - worst_.gain, 0.0) * worst_.days / other_days;
  // A week stands out only beside at least two others.
  const double evidence = std::min(other_days / (2 * worst_.days), 1.0);
  return evidence * std::clamp((worst_.gain - kOrdinaryWorstWeek * usual) / gain_, 0.0, 1.0);
}

LongRunShift long_run_shift(const WanderingOptions& options, const Hypothesis& h,
                            const RecentPast& past, double age) {
  if (!(past.gain() > 0)) return {};
  const Transition whole(options, past.stretch(), std::max(age - past.stretch().days, 0.0));
  const double anomaly_variance = std::pow(h.variability.anomaly_sd, 2);
  // By the model, each lifts the past's mean this far above the typical rate, in the logarithm.
  const double by_weather = std::pow(h.variability.volatility, 2) * whole.weather.hidden / 2;
  const double by_anomaly = anomaly_variance * whole.anomaly.hidden / 2;
  const double modelled = by_weather + by_anomaly;
  if (!(modelled > 0)) return {};

  // What storms added to the typical gain is expected once a year, not once in each short record.
  const double year_seen = std::min(past.days_seen() / kYear, 1.0);
  const double measured = std::log(past.gain()) - log_typical_gain(h, whole, age);
  // One great storm also drags the filter's typical rate up, so it is taken out by itself.
  const double without_storm = measured + std::log1p(-(1 - year_seen) * past.storm_share());
  // A whole year is a draw from the model, so the model's median must match it, not its mean.
  // That fades in late, since a shorter record's future rests on its typical rate.
  const double to_median = 1 / (1 + std::pow(year_seen, 3) * modelled / kHalvedLift);
  const double shift = std::min(without_storm, year_seen * measured) - to_median * modelled;

  // The model's weather, too, has worse weeks in a year than in a short record. A record that
  // storms have lifted far above its typical rate has not missed them, and needs neither allowance.
  const double modelled_unseen =
      std::pow(h.variability.volatility, 2) / 2 *
      std::max(Reversion(kYear, options.weather_days).hidden - whole.weather.hidden, 0.0);
  const double stormy = std::tanh(past.storm_share() / kStormyShare) *
                        (1 - std::exp(-std::pow(std::max(measured, 0.0) / kStormyLift, 2)));
  const double unseen = (1 - year_seen) * std::lerp(kStormsUnseen, -modelled_unseen, stormy);

  // Doubt about the rest of the year widens the window, and must not also lift its centre.
  double lift = anomaly_variance / 2 *
                std::max(Reversion(kYear, options.anomaly_days).hidden - whole.anomaly.hidden, 0.0);
  for (std::size_t k = kSeason; k < kParts; ++k) lift += h.covariance[k][k] / 4;

  const double share = h.variability.weather_share;
  return {.weather = share * (shift * by_weather / modelled + unseen),
          .anomaly = share * (shift * by_anomaly / modelled - (1 - year_seen) * lift),
          .sd = share * year_seen * kYearsLuck};
}

}  // namespace patina::metal_loss
