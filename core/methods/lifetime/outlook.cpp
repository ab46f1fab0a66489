#include "core/methods/lifetime/outlook.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace patina::lifetime {
namespace {

// How much the conditions that no sensor saw may have differed from those that one did.
constexpr double kUnseenSpread = 0.5;
// Further from the fleet than this many standard deviations, a panel is not one of its kind.
constexpr double kMostSdsFromFleet = 2.5;
// The hours wet never account for more of a clock's variance than this share.
constexpr double kMostOfWetness = 0.5;
// Two sensors whose days differ by more than this share did not see the same weather.
constexpr double kMostDaysApart = 0.1;
constexpr double kRounding = 1e-6;  // Days.

}  // namespace

double Outlook::Lognormal::at(double z) const {
  return log_sd > 0 ? median * std::exp(log_sd * z) : median;
}

Outlook::Outlook(Clock clock, const Pace& pace, const Usage& usage, const Calendar& calendar,
                 double dispersion, NearTerm near_term)
    : pace_(pace),
      near_term_(std::move(near_term)),
      observed_(clock == age || usage[clock].days > 0),
      age_(usage[age].amount),
      seen_(usage[clock].amount),
      missed_days_(std::max(age_ - usage[clock].days, 0.0)),
      rate_(pace.rate),
      rate_variance_(pace.spread * pace.spread),
      burstiness_(pace.burstiness.value_or(0)),
      now_(calendar.began + age_),
      watched_(calendar.life[clock].days) {
  if (pace.site.outdoors()) {
    seasons::History history = calendar.life[clock];
    if (calendar.earlier) history.add((*calendar.earlier)[clock]);
    seasons_ = {pace.site, history};
    seasons::Monthly missed = seasons::days_by_month({calendar.began, age_});
    for (std::size_t month = 0; month < seasons::kMonths; ++month) {
      missed[month] = std::max(missed[month] - watched_[month], 0.0);
    }
    watched_factor_ = seasons_.mean_factor(watched_);
    missed_factor_ = seasons_.mean_factor(missed);
  }
  const double days = usage[clock].days;
  if (clock != age && days > 0 && age_ > 0 && pace.rate > 0) learn_rate(clock, days, dispersion);
}

// The panel's own rate is corrected for its season, and shrunk toward the fleet's by their
// precisions: eight weeks of weather say less about a site than two weeks say about a chamber.
void Outlook::learn_rate(Clock clock, double days, double dispersion) {
  if (counts_events(clock) && !pace_.burstiness) burstiness_ = dispersion / pace_.rate;
  const double expected = pace_.rate * pace_.paced(age_) * watched_factor_ * days / age_;
  const auto luck_of = [this](double span) {
    return burstiness_ / span +
           std::pow(pace_.site.anomaly_sd, 2) * seasons::anomaly_variance(span);
  };
  const double noise = luck_of(days) + seasons_.covariance(watched_, watched_) + 1e-12;
  distance_ = std::log(
      std::max(seen_, counts_events(clock) ? std::min(0.5, expected) : 1e-3 * expected) / expected);
  if (pace_.site.outdoors() && !counts_events(clock) && days < seasons::kYear) {
    // Most short records miss the year's worst storms, and so fall short of its mean.
    distance_ += std::log1p(luck_of(days) - luck_of(seasons::kYear)) / 2;
  }
  unlike_fleet_ = std::abs(distance_) > std::numbers::ln2 + 3 * std::sqrt(rate_variance_ + noise);
  prior_ = std::max({rate_variance_, std::pow(distance_ / kMostSdsFromFleet, 2) - noise, 1e-12});
  noise_ = noise;
  credibility_ = prior_ / (prior_ + noise);

  if (counts_events(clock)) {
    // A gamma prior on a quasi-Poisson count: few events say little, and none is no special case.
    const double shape = 1 / prior_ + seen_ / (expected * noise);
    const double factor = shape / (1 / prior_ + 1 / noise);
    rate_ *= factor;
    rate_variance_ = 1 / shape;
    burstiness_ /= factor;
  } else {
    rate_ *= std::exp(credibility_ * distance_);
    rate_variance_ = credibility_ * noise;
  }
}

void Outlook::allow_for(const Outlook& hours_wet) {
  if (!pace_.site.outdoors() || noise_ == kNever || hours_wet.noise_ == kNever ||
      std::abs(missed_days_ - hours_wet.missed_days_) > kMostDaysApart * (age_ - missed_days_)) {
    return;
  }
  // The clock follows this power of the hours wet. The rest of it is learnt by itself.
  const double power = std::sqrt(std::min({1.0, kMostOfWetness * noise_ / hours_wet.noise_,
                                           kMostOfWetness * prior_ / hours_wet.prior_}));
  const double noise = noise_ - power * power * hours_wet.noise_;
  const double prior = prior_ - power * power * hours_wet.prior_;
  const double credibility = prior / (prior + noise);
  rate_ = pace_.rate * std::exp(power * hours_wet.credibility_ * hours_wet.distance_ +
                                credibility * (distance_ - power * hours_wet.distance_));
  rate_variance_ = power * power * hours_wet.rate_variance_ + credibility * noise;
  credibility_ = rate_variance_ / noise_;
}

// Part of the record's noise lasts: a wet year goes on, and a season that was misjudged comes
// again. This conditions the days ahead on the record, as jointly normal variables.
Outlook::Weather Outlook::weather_in(const seasons::Monthly& months, double days) const {
  const double anomaly = std::pow(pace_.site.anomaly_sd, 2);
  const double own =
      anomaly * seasons::anomaly_variance(days) + seasons_.covariance(months, months);
  if (noise_ == kNever) return {.variance = own};
  const double shared = anomaly * seasons::anomaly_covariance(age_ - missed_days_, days) +
                        seasons_.covariance(watched_, months);
  const double unexplained = distance_ - std::log(rate_ / pace_.rate);
  return {.shift = shared / noise_ * unexplained,
          .variance = own - shared * (2 * credibility_ + (1 - credibility_) * shared / noise_)};
}

Outlook::Amount Outlook::after(double days) const {
  const double lasting = rate_variance_ + pace_.drift * pace_.drift;
  const double kept = days < 0 ? std::max(1 + days / age_, 0.0) : 1;
  Amount amount{.seen = seen_ * kept};
  if (missed_days_ > kRounding) {
    // The estimate is the median, so that knowing less of the past never makes a panel younger.
    const double variance =
        std::log1p(burstiness_ / missed_days_) + lasting + kUnseenSpread * kUnseenSpread;
    amount.missed = {kept * rate_ * pace_.paced(age_) * missed_factor_ * missed_days_ / age_,
                     std::sqrt(variance)};
  }
  if (days > 0) {
    double rate = rate_ * (pace_.paced(age_ + days) - pace_.paced(age_)) / days;
    Weather weather;
    if (pace_.site.outdoors()) {
      const seasons::Monthly months = seasons::days_by_month({now_, days});
      weather = weather_in(months, days);
      rate *= seasons_.mean_factor(months) * std::exp(weather.shift);
    }
    const double expected = near_term_ ? near_term_(days, rate) : rate * days;
    const double variance = std::log1p(burstiness_ / days) + lasting;
    // Outdoors the rate was learnt from the logarithms of bursty totals, so it is a median already.
    amount.coming = {pace_.site.outdoors() ? expected : expected * std::exp(-variance / 2),
                     std::sqrt(std::max(variance + weather.variance, 0.0))};
  }
  return amount;
}

Outlooks outlooks_of(const PerClock<Pace>& paces, const Usage& usage, const Calendar& calendar) {
  Outlooks outlooks;
  for (const Clock clock : kClocks) outlooks[clock] = Outlook(clock, paces[clock], usage, calendar);
  for (const Clock clock : kClocks) {
    if (weighs_wetness(clock)) outlooks[clock].allow_for(outlooks[wetness]);
  }
  return outlooks;
}

}  // namespace patina::lifetime
