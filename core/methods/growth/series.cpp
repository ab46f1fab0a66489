#include "core/methods/growth/series.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/methods/numerics/statistics.h"

namespace patina::growth {
namespace {

constexpr double kSpikeSize = 8;  // In usual changes from one value to the next.
// An excursion is judged against the medians of this many points on each side, so it may be half as
// long. It lies this many times further from them than they do from each other.
constexpr std::size_t kSidePoints = 21;
constexpr double kExcursionSize = 4;

// The median change, or for a gauge that mostly repeats itself, the mean.
double usual_change(std::span<const Point> points) {
  std::vector<double> changes;
  for (std::size_t i = 1; i < points.size(); ++i) {
    changes.push_back(std::abs(points[i].value - points[i - 1].value));
  }
  const double middle = median(changes);
  std::erase(changes, 0.0);
  return middle > 0 || changes.empty() ? middle : mean(changes);
}

double median_value(std::span<const Point> points) {
  std::vector<double> values;
  for (const Point& point : points) values.push_back(point.value);
  return median(std::move(values));
}

// Whether a point is one of a few in a row that leave a dense record's path and come back to it.
bool is_in_excursion(std::span<const Point> points, std::size_t index, double usual) {
  if (index < kSidePoints || index + kSidePoints >= points.size()) return false;
  const double before = median_value(points.subspan(index - kSidePoints, kSidePoints));
  const double after = median_value(points.subspan(index + 1, kSidePoints));
  const double away = std::abs(points[index].value - std::midpoint(before, after));
  return away > std::max(kExcursionSize * std::abs(after - before), kSpikeSize * usual);
}

}  // namespace

std::vector<Point> one_for_each_time(std::vector<Point> points) {
  std::ranges::sort(points, {}, [](const Point& p) { return std::pair(p.time, p.value); });
  std::vector<Point> merged;
  double count = 0;
  for (const Point& point : points) {
    if (merged.empty() || point.time != merged.back().time) {
      merged.push_back(point);
      count = 1;
    } else {
      merged.back().value += (point.value - merged.back().value) / ++count;
    }
  }
  return merged;
}

std::vector<Point> without_spikes(std::span<const Point> points) {
  if (points.size() < 5) return {points.begin(), points.end()};
  const double usual = usual_change(points);
  std::vector<Point> kept = {points.front()};
  for (std::size_t i = 1; i + 1 < points.size(); ++i) {
    if (is_in_excursion(points, i, usual)) continue;
    const double low = std::min(kept.back().value, points[i + 1].value);
    const double high = std::max(kept.back().value, points[i + 1].value);
    const double outside = std::max(low - points[i].value, points[i].value - high);
    if (outside <= std::max(high - low, kSpikeSize * usual)) kept.push_back(points[i]);
  }
  kept.push_back(points.back());
  return kept;
}

std::span<const Point> since_last_fall(std::span<const Point> points) {
  if (points.size() < 5) return points;
  const auto [low, high] = std::ranges::minmax(points, {}, &Point::value);
  const double large = std::max(kSpikeSize * usual_change(points), (high.value - low.value) / 4);
  for (std::size_t i = points.size() - 1; i > 0; --i) {
    if (points[i - 1].value - points[i].value > large) return points.subspan(i);
  }
  return points;
}

}  // namespace patina::growth
