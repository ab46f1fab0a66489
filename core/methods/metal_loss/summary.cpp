// What an Estimator makes of its filter.

#include <cmath>

#include <fmt/core.h>

#include "core/base/text.h"
#include "core/base/units.h"
#include "core/methods/metal_loss/estimator.h"
#include "core/methods/numerics/distributions.h"
#include "core/methods/numerics/knee.h"
#include "core/methods/screening/unconfirmed.h"

namespace patina::metal_loss {
namespace {

constexpr std::uint32_t kFewestSteps = 2;
constexpr double kWorthSaying = 0.05;  // A share of the record, or a probability.
constexpr double kSpikesWorthSaying = 0.01;
constexpr double kFarAhead = 5;  // In lengths of the record.
constexpr double kStretchesToLimit = 40;
constexpr double kStretchesToRate = 8;
constexpr double kStretchesInFan = 100;

// A few measurements cannot tell steady loss from the slow start of damage that turns. The chance
// of such a knee fades as more of them are seen, and is none for loss that clearly slows.
constexpr double kKneeChance = 0.8;
constexpr double kStepsToShowShape = 15;
constexpr double kSlowingExponent = 0.7;

double knee_chance(const Summary& summary) {
  const std::optional<Normal>& exponent = summary.parameters->exponent;
  if (!exponent || !(exponent->sd > 0)) return 0;
  return kKneeChance * normal_cdf((exponent->mean - kSlowingExponent) / exponent->sd) *
         std::exp(-std::pow(static_cast<double>(summary.steps) / kStepsToShowShape, 2));
}

}  // namespace

std::unique_ptr<Futures> Estimator::futures(const Options& options) const {
  std::optional<CountedLoss> counted;
  if (measurements_ == 0) counted = {*charge_total_, days_missed_ == 0};
  return paper_.started() ? paper_.futures(options, counted) : wandering_.futures(options, counted);
}

// Not so after one wild value, or once a probe that was replaced has begun to rise.
bool Estimator::only_falls() const {
  if (charge_total_ || loss_ >= first_loss_ || loss_ - least_loss_ > 3 * usual_change_)
    return false;
  return !wandering_.started() || wandering_.parameters().loss.mean < first_loss_;
}

std::optional<double> Estimator::mean_rate() const {
  // Charge says nothing of its gaps, while a measurement takes in all the time before it.
  const double days =
      measurements_ == 0 ? days_seen_ : reached_.value_or(0) - first_time_ - days_missed_;
  const double gain =
      measurements_ == 0 ? charge_total_.value_or(0) : loss_ + fallen_ - first_loss_;
  if (!(days > 0) || gain < 0) return std::nullopt;
  return gain / days;
}

Summary Estimator::estimate() const {
  Summary summary{.loss = {loss_, 0},
                  .mean_rate = mean_rate(),
                  .days_seen = days_seen_,
                  .steps = paper_.started() ? steps_ : wandering_.steps()};
  if (started()) {
    summary.parameters = paper_.started() ? paper_.parameters() : wandering_.parameters();
    summary.loss = summary.parameters->loss;
  }
  if (only_falls()) summary.loss.mean = loss_;
  if (measurements_ == 0) {
    const double counted = charge_total_.value_or(0);
    if (days_missed_ > 0) summary.unmeasured = std::max(summary.loss.mean - counted, 0.0);
    summary.loss = {counted, std::hypot(summary.loss.sd, summary.unmeasured)};
  }
  return summary;
}

std::optional<std::string> Estimator::why_no_rate(const Question& question) const {
  if (only_falls()) {
    return "The values fall, but cumulative loss can only rise.";
  }
  if (days_seen_ < question.learning) {
    return fmt::format("The record covers {:.1f} of the {:g} days needed.",
                       std::floor(days_seen_ * 10) / 10, question.learning);
  }
  if (!started() && charge_total_) {
    return "The current has not been above its noise floor, so no rate can be estimated.";
  }
  if (!started() && measurements_ > kFewestSteps) {
    return "The values have not changed, so no rate can be estimated.";
  }
  if (!started() || (steps_ < kFewestSteps && !charge_total_)) {
    return "Too few points: a rate needs the loss at three different times.";
  }
  return std::nullopt;
}

void Estimator::explain_inputs(Summary& summary) const {
  auto& reasons = summary.reasons;
  if (measurements_ == 0 && days_missed_ > kWorthSaying * days_seen_) {
    reasons.push_back(
        fmt::format("The current is missing for {:.1f} days. The window includes an estimate of "
                    "the loss in that time, but the loss shown does not.",
                    days_missed_));
  }
  if (wandering_.started() && wandering_.doubts_last_measurement()) {
    reasons.emplace_back(
        "The newest value is far from the earlier ones. It is not used until another confirms it.");
  } else if (falls_ > 0) {
    reasons.emplace_back(
        "The value has fallen sharply, as when a probe is replaced. Loss is counted from the new "
        "level.");
  }
  if (spikes_ > kSpikesWorthSaying * measurements_) {
    reasons.push_back(fmt::format("Left out {} far from the rest.", count_of(spikes_, "value")));
  }
  if (bad_temperatures_ > 0) {
    reasons.push_back(fmt::format("Left out {} outside {} to {} °C.",
                                  count_of(bad_temperatures_, "temperature"), kColdestCelsius,
                                  kHottestCelsius));
  }
}

Summary Estimator::summarize(const Options& options, const Question& question) const {
  const Estimator all = settled(options, question.now);
  Summary summary = all.estimate();
  auto& reasons = summary.reasons;
  const std::optional<std::string> no_rate = all.why_no_rate(question);
  // A sensor that stays dry has answered all that is asked of it, unless a window is.
  summary.learning = no_rate && (question.limit || all.started() || !all.charge_total_ ||
                                 all.days_seen_ < question.learning);
  summary.limit_reached = question.limit && summary.loss.mean >= *question.limit;
  summary.newest_at_limit = question.limit && !summary.limit_reached && all.accepted_ &&
                            all.accepted_->loss >= *question.limit;
  if (summary.newest_at_limit) reasons.emplace_back(screening::kNewestAtLimit);
  if (summary.limit_reached) {
    reasons.emplace_back("The loss has already reached the limit.");
    if (all.only_falls()) reasons.push_back(*no_rate);
  } else if (no_rate) {
    reasons.push_back(*no_rate);
  } else if (!question.limit) {
    reasons.emplace_back("No limit is set, so there is no window.");
  }
  all.explain_inputs(summary);
  if (no_rate) return summary;

  const auto plan = [&](double finest, double horizon) {
    return plan_stretches(options, all.climate_, question.now, finest, horizon);
  };
  const auto futures = all.futures(options);
  const double period = question.rate_period;
  summary.rate = futures->median_gain(plan(period / kStretchesToRate, period)) / period;
  if (!question.limit || summary.limit_reached) return summary;

  const double fastest = std::max(*summary.rate, (all.loss_ - all.first_loss_) / all.days_seen_);
  const double roughly =
      std::min((*question.limit - summary.loss.mean) / fastest, question.horizon);
  const Passage passage =
      futures->first_passage(plan(roughly / kStretchesToLimit, question.horizon), *question.limit);
  summary.days_ahead =
      all.charge_total_ ? passage.days_ahead
                        : allow_for_knee(passage.days_ahead, all.days_seen_, knee_chance(summary));
  if (passage.p_already > kWorthSaying) {
    reasons.push_back(fmt::format("The limit may have been reached already ({:.0f} % likely).",
                                  100 * passage.p_already));
  }
  if (passage.days_ahead.median() > kFarAhead * all.days_seen_) {
    reasons.emplace_back("The time to the limit is more than five times the length of the record.");
  }
  return summary;
}

Fan Estimator::fan(const Options& options, const Question& question) const {
  const Summary summary = summarize(options, question);
  if (!summary.rate) return {};
  double days = summary.days_seen;
  if (const auto& window = summary.days_ahead) {
    days = std::max(std::min(1.1 * window->quantiles.back(), 3 * window->median()), days / 20);
  }
  days = std::min(days, question.horizon);
  const Estimator all = settled(options, question.now);
  return all.futures(options)->fan(
      plan_stretches(options, all.climate_, question.now, days / kStretchesInFan, days));
}

}  // namespace patina::metal_loss
