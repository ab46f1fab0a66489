#include "core/methods/plan/replacement.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace patina::plan {
namespace {

// The search steps through the log odds of failure, and so suits a life of any length and spread.
// It starts where the risk adds a thousandth to the cost, and ends where 99 % have failed.
constexpr double kOddsStep = 0.3;
constexpr double kLeastRisk = 1e-3;
constexpr double kLastLogOdds = 4.6;
constexpr double kLeastSaving = 0.01;
// About this share of lives has failed by the cheapest age, at the usual cost ratios.
constexpr double kChanceAtWork = 0.01;

}  // namespace

std::optional<double> cheapest_age(const AgeAt& age_at, double cost_ratio) {
  if (cost_ratio <= 1) return std::nullopt;
  const double first = std::log(kLeastRisk / cost_ratio);
  std::vector<double> costs(static_cast<std::size_t>((kLastLogOdds - first) / kOddsStep) + 1);
  const double factor = std::exp(kOddsStep);
  double odds = std::exp(first);
  double age = 0;
  double chance = 0;
  double service = 0;  // The expected time until the work or the failure.
  for (double& cost : costs) {
    const double next_chance = odds / (1 + odds);
    const double next_age = std::max(age_at(next_chance), age);
    if (next_age == kNever) return std::nullopt;  // An endless life costs nothing a day.
    service += (next_age - age) * (1 - (chance + next_chance) / 2);
    age = next_age;
    chance = next_chance;
    odds *= factor;
    cost = service > 0 ? (1 + (cost_ratio - 1) * chance) / service : kNever;
  }

  const auto least = std::ranges::min_element(costs);
  if (*least >= (1 - kLeastSaving) * costs.back()) return std::nullopt;
  auto step = static_cast<double>(least - costs.begin());
  if (least != costs.begin() && least[-1] < kNever) {
    // A parabola through the three cheapest steps lets the age move smoothly with the curve.
    step += (least[-1] - least[1]) / (2 * (least[-1] - 2 * *least + least[1]));
  }
  return std::max(age_at(1 / (1 + std::exp(-first - kOddsStep * step))), 0.0);
}

AgeAt life_at_booking(const FailureCurve& remaining, double age, double notice, bool monitored) {
  const double median = remaining.time_at(0.5);
  // With the time r left, the work's margin is about k √r. It is booked when r = notice + k √r.
  const double k = (median - remaining.time_at(kChanceAtWork)) / std::sqrt(median);
  const double root_of_left = (k + std::sqrt(k * k + 4 * notice)) / 2;
  const double spread = std::max(root_of_left / std::sqrt(median), monitored ? 0.0 : 1.0);
  return [&remaining, age, median, spread](double chance) {
    return median == kNever ? kNever : age + median + spread * (remaining.time_at(chance) - median);
  };
}

}  // namespace patina::plan
