#include "core/methods/lifetime/outlook.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace patina::lifetime {
namespace {

// How much the conditions that no sensor saw may have differed from those that one did.
constexpr double kUnseenSpread = 0.5;
// Further from the fleet than this many standard deviations, a panel is not one of its kind.
constexpr double kStranger = 2.5;

}  // namespace

double Outlook::Amount::at(double z) const {
  return log_sd > 0 ? seen + unseen * std::exp(log_sd * (z - log_sd / 2)) : seen + unseen;
}

// The panel's own rate is shrunk toward the fleet's by their precisions: eight weeks of weather say
// less about a site than two weeks say about a chamber.
Outlook::Outlook(Clock clock, const Pace& pace, const Usage& usage, double dispersion,
                 NearTerm near_term)
    : pace_(pace),
      near_term_(std::move(near_term)),
      observed_(clock == age || usage[clock].days > 0),
      age_(usage[age].amount),
      seen_(usage[clock].amount),
      missed_days_(std::max(age_ - usage[clock].days, 0.0)),
      rate_(pace.rate),
      rate_variance_(pace.spread * pace.spread),
      burstiness_(pace.burstiness.value_or(0)) {
  const double days = usage[clock].days;
  if (clock == age || !(days > 0 && age_ > 0 && pace.rate > 0)) return;

  const double least = counts_events(clock) ? 0.5 : 1e-3 * pace.rate * days;
  const double own = std::max(seen_, least) / (pace_.paced(age_) * days / age_);
  if (counts_events(clock)) {
    // Fewer events say less.
    burstiness_ = pace.burstiness ? burstiness_ * pace.rate / own : dispersion / own;
  }
  const double noise = burstiness_ / days + 1e-12;
  const double distance = std::log(own / pace.rate);
  unlike_fleet_ = std::abs(distance) > std::numbers::ln2 + 3 * std::sqrt(rate_variance_ + noise);
  const double prior = std::max(rate_variance_, std::pow(distance / kStranger, 2) - noise);
  const double credibility = prior / (prior + noise);
  rate_variance_ = credibility * noise;
  rate_ = pace.rate * std::exp(credibility * distance);
}

Outlook::Amount Outlook::after(double days) const {
  const double missed = age_ > 0 ? rate_ * pace_.paced(age_) * missed_days_ / age_ : 0;
  const double kept = days < 0 ? std::max(1 + days / age_, 0.0) : 1;
  double coming = 0;
  if (days > 0) {
    const double rate = rate_ * (pace_.paced(age_ + days) - pace_.paced(age_)) / days;
    coming = near_term_ ? near_term_(days, rate) : rate * days;
  }
  const double unseen = missed + coming;
  if (!(unseen > 0)) return {.seen = seen_ * kept};

  const double bursts = burstiness_ / (missed_days_ + std::max(days, 0.0));
  const double elsewhere = kUnseenSpread * missed / unseen;
  const double lasting = rate_variance_ + pace_.drift * pace_.drift;
  return {seen_ * kept, unseen * kept,
          std::sqrt(std::log1p(bursts) + lasting + elsewhere * elsewhere)};
}

Outlooks outlooks_of(const PerClock<Pace>& paces, const Usage& usage) {
  Outlooks outlooks;
  for (const Clock clock : kClocks) outlooks[clock] = Outlook(clock, paces[clock], usage);
  return outlooks;
}

}  // namespace patina::lifetime
