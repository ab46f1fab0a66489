#include "core/methods/hawkes/adaptation.h"

#include <algorithm>
#include <cmath>

namespace patina::hawkes {
namespace {

constexpr double kPriorEvents = 3;  // What the fleet's profile and Poisson gaps count for.
constexpr double kRatioSpread = 0.25;
constexpr double kShortestOutage = 0.5;  // Days.

}  // namespace

// With n the branching ratio and x the recent rate, λ = (1 − n)·rate·d(t) + n·x. On average x
// returns to `rate` as exp(−β·(1 − n)·t), which gives the mean count with no trajectories.
double Expectation::count(double days, double rate) const {
  const double relaxation = beta * (1 - branching_ratio);
  const double transient = (recent_rate - rate) * -std::expm1(-relaxation * days) / relaxation;
  return (1 - branching_ratio) * rate * daily.integral(now, now + days) +
         branching_ratio * (rate * days + transient);
}

void Adaptation::add(const Process& prior, double day, double mark, double watched) {
  // The prior's long-run rate counts as one event.
  const double prior_rate =
      prior.parameters.mu / (1 - std::min(prior.branching_ratio(), kRatios.back()));
  const double rate = (count_ + 1) / (std::max(watched, 0.0) + 1 / prior_rate);
  if (count_ > 0 && day - last_ > watched - watched_ + kShortestOutage) {
    recent_rate_ = rate;
  } else if (count_ > 0 && day > last_) {
    learn_from_gap(prior, day, rate);
  }
  last_ = count_ > 0 ? std::max(day, last_) : day;
  watched_ = watched;
  count_ += 1;
  marks_ += mark;
  recent_rate_ += prior.parameters.beta * (marks_ > 0 ? mark * count_ / marks_ : 1);
  daily_.add(day);
}

void Adaptation::learn_from_gap(const Process& prior, double day, double rate) {
  const double beta = prior.parameters.beta;
  const DailyProfile daily = daily_.profile(prior.daily, kPriorEvents);
  const double background = rate * daily.at(day);
  const double background_gap = rate * daily.integral(last_, day);
  const double decayed = recent_rate_ * std::exp(-beta * (day - last_));
  const double excited_gap = (recent_rate_ - decayed) / beta;

  const double gap = std::lerp(background_gap, excited_gap, branching_ratio(prior));
  gaps_ += gap;
  squared_gaps_ += gap * gap;
  for (std::size_t i = 0; i < kRatios.size(); ++i) {
    log_likelihoods_[i] += std::log(std::lerp(background, decayed, kRatios[i]) + 1e-300) -
                           std::lerp(background_gap, excited_gap, kRatios[i]);
  }
  recent_rate_ = decayed;
}

Expectation Adaptation::expectation(const Process& prior, double day) const {
  const double beta = prior.parameters.beta;
  const double ratio = branching_ratio(prior);
  // A chamber's cycles are far more regular than any Hawkes process, and weather is less so. The
  // rescaled gaps' squared coefficient of variation, which should be one, corrects for both.
  const double gaps = std::max(count_ - 1, 0.0);
  const double scatter = gaps_ > 0 ? gaps * (gaps * squared_gaps_ / (gaps_ * gaps_) - 1) : 0;
  const double irregularity = (kPriorEvents + scatter) / (kPriorEvents + gaps);
  return {.now = day,
          .daily = daily_.profile(prior.daily, kPriorEvents),
          .branching_ratio = ratio,
          .beta = beta,
          .recent_rate = recent_rate_ * std::exp(-beta * std::max(day - last_, 0.0)),
          .dispersion = irregularity / ((1 - ratio) * (1 - ratio))};
}

double Adaptation::branching_ratio(const Process& prior) const {
  const double centre = std::min(prior.branching_ratio(), kRatios.back());
  const double top = std::ranges::max(log_likelihoods_);
  double total = 0;
  double sum = 0;
  for (std::size_t i = 0; i < kRatios.size(); ++i) {
    const double z = (kRatios[i] - centre) / kRatioSpread;
    const double weight = std::exp(log_likelihoods_[i] - top - z * z / 2);
    total += weight;
    sum += weight * kRatios[i];
  }
  return sum / total;
}

}  // namespace patina::hawkes
