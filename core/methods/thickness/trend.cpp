#include "core/methods/thickness/trend.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/methods/numerics/distributions.h"
#include "core/methods/numerics/statistics.h"

namespace patina::thickness {
namespace {

constexpr int kDraws = 4000;
constexpr int kLinePoints = 32;

// Half of the variance of the gauge's error is taken to stay with the plate, and so to move the
// line, and half to change with each survey's gauge and operator, and so to tilt it.
constexpr double kHalfOfVariance = std::numbers::sqrt2 / 2;

struct Measurement {
  double time = 0;  // From the last survey.
  Marginal sampling;
  double median = 0;
  double gauge_sd = 0;
  double weight = 0;
};

struct Line {
  double depth = 0;  // At the last survey.
  double rate = 0;

  double at(double time) const { return depth + rate * time; }
};

Measurement measure(const DatedDepth& survey, double last_time) {
  Measurement result{.time = survey.time - last_time,
                     .sampling = survey.depth.without_error(),
                     .gauge_sd = kHalfOfVariance * survey.depth.error_sd()};
  const Estimate estimate = result.sampling.estimate();
  const double sd = (estimate.high - estimate.low) / (2 * normal_quantile(0.975));
  result.median = estimate.value;
  result.weight = 1 / std::max(sd * sd + result.gauge_sd * result.gauge_sd, 1e-12);
  return result;
}

Line weighted_line(std::span<const Measurement> surveys, std::span<const double> depths) {
  double total = 0;
  double mean_time = 0;
  for (const Measurement& survey : surveys) {
    total += survey.weight;
    mean_time += survey.weight * survey.time;
  }
  mean_time /= total;

  double mean_depth = 0;
  double products = 0;
  double squares = 0;
  for (std::size_t i = 0; i < surveys.size(); ++i) {
    const double offset = surveys[i].time - mean_time;
    mean_depth += surveys[i].weight * depths[i] / total;
    products += surveys[i].weight * offset * depths[i];
    squares += surveys[i].weight * offset * offset;
  }
  return {.depth = mean_depth - products / squares * mean_time, .rate = products / squares};
}

double chi_square_of_line(std::span<const Measurement> surveys) {
  std::vector<double> medians;
  for (const Measurement& survey : surveys) medians.push_back(survey.median);
  const Line line = weighted_line(surveys, medians);
  double sum = 0;
  for (const Measurement& survey : surveys) {
    sum += survey.weight * std::pow(survey.median - line.at(survey.time), 2);
  }
  return sum;
}

// Each line passes through one draw from every survey's posterior, long tails and all.
std::vector<Line> draw_lines(std::span<const Measurement> surveys, double widening,
                             std::uint64_t seed) {
  Random random(seed);
  std::vector<Line> lines(kDraws);
  std::vector<double> depths(surveys.size());
  for (Line& line : lines) {
    const double shared = random.normal();
    for (std::size_t i = 0; i < surveys.size(); ++i) {
      const Measurement& survey = surveys[i];
      const double sampled = survey.sampling.draw(random);
      const double error = sampled - survey.median + survey.gauge_sd * random.normal();
      depths[i] = survey.median + widening * error + survey.gauge_sd * shared;
    }
    line = weighted_line(surveys, depths);
  }
  return lines;
}

template <class Quantity>
Estimate estimate_over(std::span<const Line> lines, Quantity quantity) {
  std::vector<double> values(lines.size());
  std::ranges::transform(lines, values.begin(), quantity);
  std::ranges::sort(values);
  return {.value = quantile_of_sorted(values, 0.5),
          .low = quantile_of_sorted(values, 0.025),
          .high = quantile_of_sorted(values, 0.975)};
}

Window window_to(double limit, std::span<const Line> lines, double horizon) {
  std::vector<double> times;
  for (const Line& line : lines) {
    if (line.depth >= limit) continue;
    times.push_back(line.rate > 0 ? (limit - line.depth) / line.rate : kNever);
  }
  if (times.empty()) times.push_back(0);  // Every line is there already.
  return window_from_draws(std::move(times), horizon);
}

}  // namespace

Trend fit_trend(std::span<const DatedDepth> surveys, const TrendOptions& options) {
  const double last_time = surveys.back().time;
  std::vector<Measurement> measurements;
  for (const DatedDepth& survey : surveys) measurements.push_back(measure(survey, last_time));

  // Birge's ratio: scatter beyond the surveys' own errors widens them all.
  const auto freedom = static_cast<double>(surveys.size() - 2);
  const double chi_square = chi_square_of_line(measurements);
  const double widening = freedom > 0 ? std::sqrt(std::max(1.0, chi_square / freedom)) : 1;
  const std::vector<Line> lines = draw_lines(measurements, widening, options.seed);

  Trend trend;
  trend.rate = estimate_over(lines, [](const Line& line) { return line.rate; });
  const auto thinning =
      std::ranges::count_if(lines, [](const Line& line) { return line.rate > 0; });
  trend.thinning = static_cast<double>(thinning) >= kDraws * 0.95;
  trend.crooked = freedom > 0 && chi_squared_cdf(chi_square, freedom) > 0.99;
  if (options.limit_depth) trend.window = window_to(*options.limit_depth, lines, options.horizon);

  const double first = measurements.front().time;
  const double median = trend.window ? trend.window->median() : kNever;
  const double reach = std::isfinite(median) ? std::max(1.5 * median, -first / 4) : -first;
  for (int i = 0; i < kLinePoints; ++i) {
    const double time = std::lerp(first, reach, i / (kLinePoints - 1.0));
    trend.line.push_back(
        {last_time + time, estimate_over(lines, [&](const Line& line) { return line.at(time); })});
  }
  return trend;
}

}  // namespace patina::thickness
