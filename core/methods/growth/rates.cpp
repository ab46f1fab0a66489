#include "core/methods/growth/rates.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numbers>

#include "core/methods/growth/regression.h"

namespace patina::growth {
namespace {

// A rate must be this many standard errors above zero. The later values apply if too few are.
constexpr std::array kClearness = {5.0, 2.0, 0.0};
constexpr std::size_t kEnoughRates = 4;
// Noise is seldom independent from one value to the next, so a dense record is judged by the means
// of this many blocks. They are enough for two stages, and long enough to average a wobble out.
constexpr std::size_t kBlocks = 32;
constexpr double kMostNoise = 3;  // In standard deviations.

// The noise is estimated from how far each value lies off the line between its neighbours.
double noise_of(std::span<const Point> points) {
  if (points.size() < 3) return 0;
  double sum = 0;
  for (std::size_t i = 1; i + 1 < points.size(); ++i) {
    const Point& before = points[i - 1];
    const Point& after = points[i + 1];
    const double along = (points[i].time - before.time) / (after.time - before.time);
    sum += std::abs(points[i].value - std::lerp(before.value, after.value, along)) /
           std::sqrt(1 + along * along + (1 - along) * (1 - along));
  }
  return std::sqrt(std::numbers::pi / 2) * sum / static_cast<double>(points.size() - 2);
}

// The step of a gauge that often repeats itself; zero for any other.
double coarseness(std::span<const Point> points) {
  std::size_t repeats = 0;
  double least = 0;
  for (std::size_t i = 1; i < points.size(); ++i) {
    const double change = std::abs(points[i].value - points[i - 1].value);
    if (change == 0) ++repeats;
    if (change > 0 && (least == 0 || change < least)) least = change;
  }
  return 4 * repeats > points.size() ? least : 0;
}

bool always_rises(std::span<const Point> points) {
  return std::ranges::adjacent_find(points, std::greater_equal(), &Point::value) == points.end();
}

struct Blocks {
  std::vector<Point> means;
  double scatter = 0;  // Of the values about each block's own line.
};

Blocks blocks_of(std::span<const Point> points) {
  std::array<Regression, kBlocks> lines;
  for (std::size_t i = 0; i < points.size(); ++i) {
    lines[i * kBlocks / points.size()].add(points[i].time, points[i].value);
  }
  Blocks blocks;
  double squares = 0;
  for (const Regression& line : lines) {
    blocks.means.push_back({line.mean_x, line.mean_y});
    squares += line.residual_squares(line.slope());
  }
  blocks.scatter = std::sqrt(squares / static_cast<double>(points.size() - 2 * kBlocks));
  return blocks;
}

struct Run {
  std::size_t first = 0;
  std::size_t last = 0;
  Regression line;
};

// Cuts the points into runs, each as short as `clear` allows. Neighbouring runs share `overlap`
// points. What is left over joins the last run, or as many as it takes to be `positive`.
template <class Clear, class Positive>
std::vector<Run> runs_of(std::span<const Point> points, std::size_t overlap, Clear clear,
                         Positive positive) {
  std::vector<Run> runs;
  Run open;
  for (std::size_t i = 0; i < points.size(); ++i) {
    open.line.add(points[i].time, points[i].value);
    open.last = i;
    if (!clear(open.line)) continue;
    runs.push_back(open);
    open = {.first = i + 1 - overlap};
    if (overlap > 0) open.line.add(points[i].time, points[i].value);
  }
  if (runs.empty() || runs.back().last + 1 == points.size()) return runs;
  do {
    for (std::size_t i = runs.back().first; i < open.first; ++i) {
      open.line.add(points[i].time, points[i].value);
    }
    open.first = runs.back().first;
    runs.pop_back();
  } while (!positive(open.line) && !runs.empty());
  if (positive(open.line)) runs.push_back(open);
  return runs;
}

// `size` gives a run's rate in units of the noise.
template <class Size>
std::vector<Run> clear_runs(std::span<const Point> points, std::size_t overlap, double noise,
                            Size size) {
  std::vector<Run> runs;
  for (const double clearness : kClearness) {
    runs = runs_of(
        points, overlap, [&](const Regression& line) { return size(line) > clearness * noise; },
        [&](const Regression& line) { return size(line) > 0; });
    // Taking any rise at all is for short records: in a long one it would pick out lucky noise.
    const bool is_long = points.size() > 3 * kEnoughRates;
    if (runs.size() >= kEnoughRates || (is_long && clearness <= kClearness[1])) break;
  }
  return runs;
}

Rates rates_of_runs(std::span<const Point> points) {
  const double noise =
      always_rises(points) ? 0 : std::max(noise_of(points), coarseness(points) / 2);
  const std::vector<Run> runs = clear_runs(
      points, 1, noise, [](const Regression& line) { return line.slope() * std::sqrt(line.xx); });

  Rates result{.latest = points.back().value,
               .latest_sd = noise,
               .points = {points.begin(), points.end()},
               .noise = noise};
  for (const auto& [first, last, line] : runs) {
    result.rates.push_back({line.mean_x, points[last].time - points[first].time, line.slope()});
  }
  if (!runs.empty() && runs.back().line.count > 2) {
    const Regression& line = runs.back().line;
    const double reach = points.back().time - line.mean_x;
    result.latest = line.at(points.back().time, line.slope());
    result.latest_sd = noise * std::sqrt(1 / line.count + reach * reach / line.xx);
  }
  return result;
}

}  // namespace

Rates rates_of_values(std::span<const Point> points) {
  // The time before damage appears says nothing of how it grows.
  while (points.size() > 1 && points[1].value == points[0].value) points = points.subspan(1);
  if (always_rises(points) || points.size() < 3 * kBlocks) return rates_of_runs(points);

  const auto [means, scatter] = blocks_of(points);
  Rates result = rates_of_runs(means);
  // The last block's mean lies half a block in the past.
  if (!result.rates.empty()) {
    result.latest += result.rates.back().value * (points.back().time - means.back().time);
  }
  result.latest_sd = std::hypot(result.latest_sd, scatter);
  // Smoothing must not hide a jump at the very end.
  result.latest = std::max(result.latest, points.back().value - kMostNoise * result.latest_sd);
  return result;
}

Rates rates_as_given(std::span<const Point> points) {
  const bool positive = std::ranges::min(points, {}, &Point::value).value > 0;
  const std::vector<Run> runs =
      clear_runs(points, 0, positive ? 0 : noise_of(points),
                 [](const Regression& line) { return line.mean_y * std::sqrt(line.count); });
  Rates result{.latest = points.back().value};
  for (const Run& run : runs) {
    result.rates.push_back({run.line.mean_x, run.line.count, run.line.mean_y});
  }
  return result;
}

}  // namespace patina::growth
