#include "core/methods/growth/growth.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "core/base/text.h"
#include "core/methods/growth/fit.h"
#include "core/methods/growth/linear.h"
#include "core/methods/growth/switch_point.h"
#include "core/methods/growth/time_left.h"
#include "core/methods/screening/unconfirmed.h"

namespace patina::growth {
namespace {

constexpr std::size_t kFewestRates = 3;
constexpr int kCurvePoints = 80;

// A record too short to show what is usual can still show a limit undone by one value, which
// takes back over half of all the growth.
bool ends_in_lone_fall(std::span<const Point> points, std::optional<double> limit) {
  if (points.size() < 2) return false;
  const bool undoes_limit =
      limit && points.end()[-2].value >= *limit &&
      points.back().value <
          std::min(*limit, std::midpoint(points.front().value, points.end()[-2].value));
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
        "The newest value is far below the earlier ones. It is not used until another confirms "
        "it.");
    smooth.pop_back();
  }
  const auto recent = since_last_fall(smooth);
  if (recent.size() < smooth.size()) {
    summary.reasons.emplace_back(
        "The value fell sharply, as it does after a repair. Only the later values are used.");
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
  return "The values have not clearly risen, so no rate can be estimated.";
}

bool has_stalled(std::span<const Point> points) {
  const double since = std::lerp(points.front().time, points.back().time, 0.75);
  const auto before = std::prev(std::ranges::upper_bound(points, since, {}, &Point::time));
  return std::ranges::max(std::span(before, points.end()), {}, &Point::value).value <=
         before->value;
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

void forecast_from(const Fit& fit, const Rates& rates, const Clock& clock, const Options& options,
                   Summary& summary) {
  summary.rate = fit.rate();
  summary.accelerating = fit.accelerating();
  const bool singular = summary.accelerating && fit.runs_away;
  if (singular) summary.alpha = fit.alpha();
  if (!summary.limit_reached && (options.limit || singular)) {
    summary.ahead = time_left(fit, rates, clock, options);
  }
  if (!summary.limit_reached && !summary.accelerating) {
    summary.reasons.emplace_back(
        options.limit
            ? "Growth is not clearly accelerating. The median assumes that it will not accelerate."
            : "Growth is not clearly accelerating, so a window needs a limit.");
  }
  if (summary.accelerating && !singular) {
    summary.reasons.emplace_back(
        options.limit ? "The rate rises as a power of age, with no sign of runaway growth."
                      : "The rate rises as a power of age, with no sign of runaway growth, so a "
                        "window needs a limit.");
  }
}

void forecast_from_rates(const Rates& rates, const Clock& clock, const Options& options,
                         Summary& summary) {
  const std::vector<LogRate> logs = log_rates(rates.rates, clock);
  const auto [change, first] = options.switch_point ? find_switch(logs, options.prior) : Switch{};
  const auto stage = std::span(rates.rates).subspan(first);
  if (change > 0) {
    summary.switch_time = std::midpoint(rates.rates[change - 1].time, rates.rates[change].time);
  }
  const Fit fit = fit_rates(rates, first, clock, options.prior);
  summary.rates = stage.size();
  forecast_from(fit, rates, clock, options, summary);
  if (summary.alpha) summary.linear = linear_failure_times(stage);
  plot_law(fit.likeliest, clock, logs[first].time, summary);
}

void forecast_from_trend(Rates rates, const Clock& clock, const Options& options,
                         Summary& summary) {
  const auto trend = options.values_are_rates ? std::nullopt : fit_trend(rates.points, clock);
  if (!trend) {
    summary.reasons.push_back(why_no_fit(summary.points, rates, options));
    return;
  }
  // A newest value far above the trend may be the start of something faster.
  rates.latest = std::max(trend->latest, rates.latest - trend->noise);
  rates.latest_sd = std::max(rates.latest_sd, trend->noise);
  summary.rates = 1;
  summary.reasons.emplace_back("The values are too noisy to show more than their overall trend.");
  forecast_from(trend->fit, rates, clock, options, summary);
}

}  // namespace

Summary forecast(std::vector<Point> points, const Options& options) {
  Summary summary;
  summary.points = points = tidy(std::move(points), options, summary);
  Clock clock;
  Rates rates;
  if (!points.empty()) {
    rates = options.values_are_rates ? rates_as_given(points) : rates_of_values(points);
    summary.now = points.back().time;
    clock = {summary.now, summary.now - points.front().time};
    summary.value = rates.latest;
    summary.limit_reached = options.limit && rates.latest >= *options.limit;
    summary.newest_at_limit =
        options.limit && !summary.limit_reached && points.back().value >= *options.limit;
  }
  if (summary.newest_at_limit) summary.reasons.emplace_back(screening::kNewestAtLimit);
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
    return std::isnormal(rate.value) && std::isnormal(clock.span);
  });
  if (!finite) {
    summary.reasons.emplace_back("The numbers are too large or too small to work with.");
  } else if (rates.rates.size() >= kFewestRates) {
    forecast_from_rates(rates, clock, options, summary);
  } else if (!summary.limit_reached) {
    forecast_from_trend(std::move(rates), clock, options, summary);
  }
  if (summary.ahead && !options.values_are_rates && has_stalled(points)) {
    summary.reasons.emplace_back(
        "The value has not risen in the last quarter of the record. The window assumes that it "
        "will rise again.");
  }
  return summary;
}

}  // namespace patina::growth
