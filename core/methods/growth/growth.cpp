#include "core/methods/growth/growth.h"

#include <numeric>

#include <fmt/core.h>

#include "core/base/text.h"
#include "core/methods/growth/linear.h"
#include "core/methods/growth/switch_point.h"
#include "core/methods/numerics/sampling.h"

namespace patina::growth {
namespace {

constexpr std::size_t kFewestRates = 3;
constexpr double kConvincing = 0.95;   // The probability of acceleration at which it is declared.
constexpr double kStrongEvidence = 5;  // The log of a Bayes factor of 150.
constexpr std::size_t kDraws = 4000;
constexpr double kDefaultHorizon = 20;
constexpr int kCurvePoints = 80;
constexpr double kHarmlessCorrelation = 0.2;
// For each unit of model error: in lengths of the record, and at most as a share of the time left.
constexpr double kLastStage = 0.45;
constexpr double kMostHaste = 2.6;
constexpr double kHasteError = 0.65;

// The record's own time: 0 at its end and −1 at its start.
struct Clock {
  double now = 0;
  double span = 0;
};

struct Fit {
  std::vector<Cell> cells;
  std::vector<double> probabilities;
  Law likeliest;
  Residuals residuals;
  double p_accelerating = 0;
  bool runs_away = false;       // If it accelerates.
  double mean_over_median = 0;  // Of the rates about the law, in the logarithm.
};

// A record too short to show what is usual can still show a limit undone by the lowest value yet.
bool ends_in_lone_fall(std::span<const Point> points, std::optional<double> limit) {
  if (points.size() < 2) return false;
  const bool undoes_limit = limit && points.end()[-2].value >= *limit &&
                            points.back().value < std::min(*limit, points.front().value);
  return undoes_limit || since_last_fall(points).size() == 1;
}

std::vector<Point> tidy(std::vector<Point> points, const Options& options, Summary& summary) {
  const std::size_t given = points.size();
  points = one_for_each_time(std::move(points));
  if (points.size() < given)
    summary.reasons.emplace_back("Values at repeated times were averaged.");
  if (options.values_are_rates) return points;

  std::vector<Point> smooth = without_spikes(points);
  if (smooth.size() < points.size()) {
    summary.reasons.push_back(fmt::format("Left out {} far from the values on either side.",
                                          count_of(points.size() - smooth.size(), "value")));
  }
  // One dropout must not pass for a repair, and clear an alarm.
  if (ends_in_lone_fall(smooth, options.limit)) {
    summary.reasons.emplace_back(
        "The newest value is too far below the record to believe, until another confirms it.");
    smooth.pop_back();
  }
  const auto recent = since_last_fall(smooth);
  if (recent.size() < smooth.size()) {
    summary.reasons.emplace_back(
        "The value fell sharply, as after a repair: only what followed is used.");
  }
  return {recent.begin(), recent.end()};
}

std::string why_no_fit(std::span<const Point> points, const Rates& rates, const Options& options) {
  const std::size_t needed = kFewestRates + (options.values_are_rates ? 0 : 1);
  if (points.size() < needed) {
    return fmt::format("Too few points: {} at different times, and a fit needs {}.", points.size(),
                       needed);
  }
  if (options.values_are_rates) return "The rates are not clearly above zero.";
  if (points.back().value < points.front().value - 5 * rates.latest_sd)
    return "The values fall, so nothing is growing.";
  return "The values have not clearly risen, so there is no rate to go by.";
}

bool has_stalled(std::span<const Point> points) {
  const double since = std::lerp(points.front().time, points.back().time, 0.75);
  const auto before = std::prev(std::ranges::upper_bound(points, since, {}, &Point::time));
  return std::ranges::max(std::span(before, points.end()), {}, &Point::value).value <=
         before->value;
}

std::vector<LogRate> log_rates(std::span<const Rate> rates, const Clock& clock) {
  std::vector<LogRate> logs;
  for (const Rate& rate : rates) {
    logs.push_back({(rate.time - clock.now) / clock.span, std::log(rate.value)});
  }
  return logs;
}

// Unless acceleration is the likelier account, no cell that is kept has a singularity.
Fit fit_stage(std::span<const Rate> rates, std::span<const LogRate> logs, const Prior& prior) {
  Fit fit;
  fit.residuals.add(logs, best_fit(logs, prior).law);
  const double count = fit.residuals.effective_count();
  std::vector<Cell> accelerating = runaway_cells(logs, count, prior);
  // Ruling a singularity out is the dangerous mistake, so it takes strong evidence.
  std::vector<Cell> gentle = power_law_cells(logs, count);
  fit.runs_away = log_evidence(gentle) - log_evidence(accelerating) < kStrongEvidence;
  if (!fit.runs_away) accelerating = std::move(gentle);
  fit.cells = steady_cells(logs, count);
  fit.p_accelerating = 1 / (1 + std::exp(log_evidence(fit.cells) - log_evidence(accelerating)));
  if (fit.p_accelerating >= kConvincing) fit.cells.clear();
  if (fit.p_accelerating > 0.5) {
    fit.cells.insert(fit.cells.end(), accelerating.begin(), accelerating.end());
  }
  fit.probabilities = probabilities(fit.cells);
  fit.likeliest = std::ranges::max(fit.cells, {}, &Cell::log_mass).law;

  double actual = 0;
  double duration = 0;
  for (std::size_t i = 0; i < rates.size(); ++i) {
    actual += rates[i].duration * std::exp(logs[i].value - fit.likeliest.log_rate_at(logs[i].time));
    duration += rates[i].duration;
  }
  fit.mean_over_median = std::log(actual / duration);
  return fit;
}

template <class Quantity>
double posterior_mean(const Fit& fit, Quantity quantity) {
  double sum = 0;
  for (std::size_t i = 0; i < fit.cells.size(); ++i) {
    sum += fit.probabilities[i] * quantity(fit.cells[i].law);
  }
  return sum;
}

// The full model error applies until many rates with independent residuals vouch for the law. That
// is judged by an upper bound on their correlation.
double model_error(const Fit& fit, const Options& options) {
  const double bound = fit.residuals.correlation() + 4 / std::sqrt(fit.residuals.count);
  return options.model_error * std::clamp(bound / kHarmlessCorrelation - 1, 0.0, 1.0);
}

// Real damage steepens at the last, so an accelerating law errs late, by an uncertain part of the
// whole life rather than of what is left of it.
double hastened(double time, double model_error, Random& random) {
  const double haste = model_error * std::min(kLastStage / time, kMostHaste);
  return time / (1 + haste) * std::exp(kHasteError * haste * random.normal());
}

Window window_ahead(const Fit& fit, const Rates& rates, const Clock& clock,
                    const Options& options) {
  Random random(0);
  const double count = fit.residuals.effective_count();
  const double error = model_error(fit, options);
  std::vector<double> times;
  for (const std::size_t index : systematic_sample(fit.probabilities, kDraws, 0.5)) {
    const Cell& cell = fit.cells[index];
    Law law = cell.law;
    law.pole *= std::exp(cell.pole_width * (random.uniform() - 0.5));
    law.log_rate += cell.scatter * random.student_t(count - 1) / std::sqrt(count - 1);
    double time = law.pole;
    double spread = error;
    if (options.limit && options.values_are_rates) {
      time = law.time_to_rate(*options.limit);
    } else if (options.limit) {
      // Given survival, the limit is still ahead.
      const double gain =
          std::abs(*options.limit - rates.latest + rates.latest_sd * random.normal());
      law.log_rate += fit.mean_over_median;
      time = law.time_to_gain(gain / clock.span);
      // The rates to come will scatter as those so far did.
      spread = std::hypot(error, cell.scatter / std::sqrt(std::max(count * time, 1.0)));
    }
    if (law.pole > 0) time = hastened(time, error, random);
    times.push_back(clock.span * time * std::exp(spread * random.normal()));
  }
  return window_from_draws(std::move(times),
                           options.horizon.value_or(kDefaultHorizon * clock.span));
}

void plot_law(const Law& law, const Clock& clock, double from, Summary& summary) {
  const double median = summary.ahead ? summary.ahead->median() / clock.span : 0;
  const double until = std::min({median, 2.0, law.pole > 0 ? law.pole : kNever});
  for (int i = 0; i <= kCurvePoints; ++i) {
    const double time = std::lerp(from, until, static_cast<double>(i) / kCurvePoints);
    summary.inverse_rate.fitted_time.push_back(clock.now + clock.span * time);
    summary.inverse_rate.fitted.push_back(std::exp(-law.log_rate_at(time)));
  }
}

void forecast_from(const Rates& rates, const Clock& clock, const Options& options,
                   Summary& summary) {
  const std::vector<LogRate> logs = log_rates(rates.rates, clock);
  const auto [change, first] = options.switch_point ? find_switch(logs, options.prior) : Switch{};
  const auto stage = std::span(rates.rates).subspan(first);
  if (change > 0) {
    summary.switch_time = std::midpoint(rates.rates[change - 1].time, rates.rates[change].time);
  }

  const Fit fit = fit_stage(stage, std::span(logs).subspan(first), options.prior);
  summary.rates = stage.size();
  summary.rate = std::exp(posterior_mean(fit, [](const Law& law) { return law.log_rate; }) +
                          fit.mean_over_median);
  summary.accelerating = fit.p_accelerating >= kConvincing;
  const bool singular = summary.accelerating && fit.runs_away;
  if (singular) {
    summary.alpha = posterior_mean(fit, [](const Law& law) { return 1 + 1 / law.power; });
    summary.linear = linear_failure_times(stage);
  }
  if (!summary.limit_reached && (options.limit || singular)) {
    summary.ahead = window_ahead(fit, rates, clock, options);
  }
  if (!summary.limit_reached && !summary.accelerating) {
    summary.reasons.emplace_back(
        options.limit
            ? "Growth is not clearly accelerating: the window holds only while that stays so."
            : "Growth is not clearly accelerating, so a window needs a limit.");
  }
  if (summary.accelerating && !singular) {
    summary.reasons.emplace_back(
        options.limit ? "The rate rises as a power of age, with no sign of running away."
                      : "The rate rises as a power of age, with no sign of running away, so a "
                        "window needs a limit.");
  }
  plot_law(fit.likeliest, clock, logs[first].time, summary);
}

}  // namespace

Summary forecast(std::vector<Point> points, const Options& options) {
  Summary summary;
  points = tidy(std::move(points), options, summary);
  Rates rates;
  if (!points.empty()) {
    rates = options.values_are_rates ? rates_as_given(points) : rates_of_values(points);
    summary.now = points.back().time;
    summary.value = rates.latest;
    summary.limit_reached = options.limit && rates.latest >= *options.limit;
  }
  for (const Rate& rate : rates.rates) {
    summary.inverse_rate.time.push_back(rate.time);
    summary.inverse_rate.observed.push_back(1 / rate.value);
  }
  if (summary.limit_reached) {
    summary.reasons.emplace_back(
        points.back().value < points.front().value
            ? "The values began beyond the limit and fall, but damage must rise toward it."
            : "The value has already reached the limit.");
  }

  const bool finite = std::ranges::all_of(rates.rates, [&](const Rate& rate) {
    return std::isnormal(rate.value) && std::isnormal(summary.now - points.front().time);
  });
  if (!finite) {
    summary.reasons.emplace_back("The numbers are too large or too small to work with.");
  } else if (rates.rates.size() >= kFewestRates) {
    forecast_from(rates, {summary.now, summary.now - points.front().time}, options, summary);
    if (summary.ahead && !options.values_are_rates && has_stalled(points)) {
      summary.reasons.emplace_back(
          "The value has not risen in the last quarter of the record; the window assumes that it "
          "will again.");
    }
  } else if (!summary.limit_reached) {
    summary.reasons.push_back(why_no_fit(points, rates, options));
  }
  return summary;
}

}  // namespace patina::growth
