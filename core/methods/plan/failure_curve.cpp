#include "core/methods/plan/failure_curve.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

// Boost 1.74's pchip.hpp calls isnan() without declaring it, so this must come first.
#include <boost/math/special_functions/fpclassify.hpp>
// The interpolator.
#include <boost/math/interpolators/pchip.hpp>

#include "core/methods/numerics/minimize.h"

namespace patina::plan {
namespace {

constexpr double kMostLogOdds = 25;  // A chance within 1e-11 of certainty counts as that near.
constexpr double kShortestTime = 1e-4;
constexpr double kLeastLogStep = 1e-9;  // Equal quantiles are set this far apart.

// following() looks at fixed times, three to each doubling, so that its result does not shift with
// `near`. It covers these chances, and halves a step wherever the log odds leap.
constexpr double kLogStep = std::numbers::ln2 / 3;
constexpr double kLeastChance = 0.001;
constexpr double kMostChance = 0.9;
constexpr double kMostLeap = 2;
constexpr double kFinestLogStep = kLogStep / 20;

double log_odds_of(double chance) {
  if (chance <= 0) return -kMostLogOdds;
  if (chance >= 1) return kMostLogOdds;
  return std::clamp(std::log(chance / (1 - chance)), -kMostLogOdds, kMostLogOdds);
}

double log_time_of(double time) {
  return std::log(std::max(time, kShortestTime));
}

// The function is level beyond the ends of `x`.
std::function<double(double)> monotone_cubic(std::vector<double> x, std::vector<double> y) {
  const double low = x.front();
  const double high = x.back();
  const boost::math::interpolators::pchip<std::vector<double>> cubic(std::move(x), std::move(y));
  return [cubic, low, high](double at) { return cubic(std::clamp(at, low, high)); };
}

}  // namespace

std::optional<FailureCurve> FailureCurve::through(const Window& window, double horizon) {
  if (window.quantiles.front() == kNever) return std::nullopt;
  std::vector<Point> points;
  points.reserve(Window::kLevels.size());
  for (std::size_t i = 0; i < Window::kLevels.size(); ++i) {
    if (window.quantiles[i] == kNever) {
      // The curve must rise to the horizon, however little.
      constexpr double kLeastRise = 1e-3;
      const double chance =
          std::max(1 - window.p_beyond_horizon, Window::kLevels[i - 1] + kLeastRise);
      points.push_back({log_time_of(horizon), log_odds_of(chance)});
      break;
    }
    points.push_back({log_time_of(window.quantiles[i]), log_odds_of(Window::kLevels[i])});
  }
  for (std::size_t i = 1; i < points.size(); ++i) {
    points[i].log_time = std::max(points[i].log_time, points[i - 1].log_time + kLeastLogStep);
  }
  return from(points);
}

std::optional<FailureCurve> FailureCurve::following(const std::function<double(double)>& chance_by,
                                                    double near, double horizon) {
  const auto at = [&](double log_time) {
    return Point{log_time, log_odds_of(chance_by(std::exp(log_time)))};
  };
  const double first = kLogStep * std::round(log_time_of(near) / kLogStep);
  std::vector<Point> points = {at(first), at(first + kLogStep)};
  while (points.front().log_odds > log_odds_of(kLeastChance) &&
         points.front().log_time > log_time_of(0)) {
    points.insert(points.begin(), at(points.front().log_time - kLogStep));
  }
  while (points.back().log_odds < log_odds_of(kMostChance) &&
         points.back().log_time < log_time_of(horizon)) {
    points.push_back(at(points.back().log_time + kLogStep));
  }
  for (auto late = points.begin() + 1; late != points.end();) {
    const Point early = *(late - 1);
    const bool leaps = late->log_odds - early.log_odds > kMostLeap &&
                       late->log_time - early.log_time > kFinestLogStep &&
                       late->log_odds > log_odds_of(kLeastChance) &&
                       early.log_odds < log_odds_of(kMostChance);
    late = leaps ? points.insert(late, at((early.log_time + late->log_time) / 2)) : late + 1;
  }
  return from(points);
}

std::optional<FailureCurve> FailureCurve::from(std::span<const Point> points) {
  // The first place of each list is kept for the lower tail.
  std::vector<double> times(1);
  std::vector<double> odds(1);
  times.reserve(points.size() + 2);
  odds.reserve(points.size() + 2);
  for (const Point& point : points) {
    if (odds.size() > 1 && point.log_odds <= odds.back()) {
      // A level start ends where the chance begins to rise.
      if (odds.size() == 2) times.back() = point.log_time;
      continue;
    }
    times.push_back(point.log_time);
    odds.push_back(point.log_odds);
  }
  const std::size_t last = odds.size() - 1;
  if (last < 2) return std::nullopt;

  const auto straight_on = [&](std::size_t i, double log_odds) {
    return times[i] + (log_odds - odds[i]) * (times[i + 1] - times[i]) / (odds[i + 1] - odds[i]);
  };
  constexpr double kEnd = kMostLogOdds + 1;
  times.front() = straight_on(1, -kEnd);
  odds.front() = -kEnd;
  times.push_back(straight_on(last - 1, kEnd));
  odds.push_back(kEnd);

  FailureCurve curve;
  curve.log_odds_at_ = monotone_cubic(times, odds);
  curve.log_time_at_ = monotone_cubic(std::move(odds), std::move(times));
  return curve;
}

double FailureCurve::chance_by(double time) const {
  return time > 0 ? 1 / (1 + std::exp(-log_odds_at_(std::log(time)))) : 0;
}

double FailureCurve::time_at(double chance) const {
  return std::exp(log_time_at_(log_odds_of(chance)));
}

Window first_failure(std::span<const Risk> risks) {
  const auto earliest_at = [&](double chance) {
    double time = kNever;
    for (const auto& [curve, start] : risks) time = std::min(time, start + curve->time_at(chance));
    return time;
  };
  Window window;
  for (std::size_t i = 0; i < Window::kLevels.size(); ++i) {
    const double level = Window::kLevels[i];
    const double late = window.quantiles[i] = earliest_at(level);
    if (level > 0.5 || late == kNever) continue;

    const auto excess = [&](double time) {
      double survival = 1;
      for (const auto& [curve, start] : risks) survival *= 1 - curve->chance_by(time - start);
      const double difference = 1 - survival - level;
      return std::abs(difference) < 1e-5 ? 0 : difference;  // This is near enough to stop.
    };
    if (excess(late) <= 0) continue;
    // The chances cannot add up to the level before one of them has reached its share.
    const double early = earliest_at(level / static_cast<double>(risks.size()));
    window.quantiles[i] = excess(early) < 0 ? find_root(excess, early, late) : early;
  }
  return window;
}

}  // namespace patina::plan
