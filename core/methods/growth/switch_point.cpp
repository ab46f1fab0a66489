#include "core/methods/growth/switch_point.h"

#include <vector>

#include "core/methods/numerics/window.h"

namespace patina::growth {
namespace {

constexpr std::size_t kShortestStage = 8;  // Rates, and never under a tenth of them.
constexpr int kPolesAhead = 200;
constexpr int kPolesWithin = 100;
constexpr int kPolesBehind = 12;
constexpr double kPlausible = 3.84;     // The 95 % point of χ² with one degree of freedom.
constexpr double kExtraParameters = 4;  // A second law, and where it begins.
constexpr double kStrongGain = 10;      // Twice the log of a Bayes factor of 150.

// A first stage may have been heading for a failure that never came, so its pole can lie within
// the record.
std::vector<double> candidate_poles(const Prior& prior) {
  std::vector<double> poles;
  const auto spread = [](double low, double high, int i, int count) {
    return low * std::pow(high / low, i / (count - 1.0));
  };
  poles.reserve(kPolesAhead + kPolesWithin + kPolesBehind);
  for (int i = 0; i < kPolesAhead; ++i)
    poles.push_back(spread(1e-3, prior.farthest_pole, i, kPolesAhead));
  for (int i = 0; i < kPolesWithin; ++i) poles.push_back(-(i + 0.5) / kPolesWithin);
  for (int i = 0; i < kPolesBehind; ++i) poles.push_back(-1 - spread(3e-3, 3, i, kPolesBehind));
  return poles;
}

struct Stage {
  double squares = kNever;
  Law law;

  void consider(const Regression& line, double pole) {
    const double candidate = line.residual_squares(line.slope());
    if (candidate >= squares) return;
    squares = candidate;
    law = {pole, line.slope(), line.at(nearness(pole, 0), line.slope())};
  }
};

// The best law for the rates before each index, and for those from it on.
struct Stages {
  std::vector<Stage> before;
  std::vector<Stage> after;
};

// Running sums give every prefix and every suffix in one pass for each pole.
Stages scan(std::span<const LogRate> rates, const Prior& prior) {
  const std::size_t count = rates.size();
  Stages stages{std::vector<Stage>(count + 1), std::vector<Stage>(count + 1)};
  std::vector<double> x(count);
  for (const double pole : candidate_poles(prior)) {
    const bool within = pole > -1 && pole < 0;
    Regression head;
    for (std::size_t i = 0; i < count && !(within && rates[i].time >= pole); ++i) {
      x[i] = nearness(pole, rates[i].time);
      head.add(x[i], rates[i].value);
      stages.before[i + 1].consider(head, pole);
    }
    Regression tail;
    for (std::size_t i = within ? 0 : count; i-- > 0;) {
      tail.add(x[i], rates[i].value);
      stages.after[i].consider(tail, pole);
    }
  }
  return stages;
}

}  // namespace

// Schwarz's criterion, on the effective count of the two-stage fit: a slow wobble is no switch.
Switch find_switch(std::span<const LogRate> rates, const Prior& prior) {
  const std::size_t shortest = std::max(kShortestStage, rates.size() / 10);
  if (rates.size() < 2 * shortest) return {};

  const auto [before, after] = scan(rates, prior);
  std::size_t best = shortest;
  for (std::size_t i = shortest; i + shortest <= rates.size(); ++i) {
    if (before[i].squares + after[i].squares < before[best].squares + after[best].squares) best = i;
  }
  Residuals two;
  two.add(rates.first(best), before[best].law);
  two.add(rates.subspan(best), after[best].law);

  const double floor = squares_floor(two.count);
  const double one =
      std::min(after[0].squares + floor, two.count * std::pow(best_fit(rates, prior).scatter, 2));
  const double count = two.effective_count();
  const double gain = (count - kExtraParameters) * std::log(one / (two.squares + floor));
  if (gain <= kExtraParameters * std::log(count) + kStrongGain) return {};

  const double plausible = (two.squares + floor) * (1 + kPlausible / count);
  std::size_t latest = best;
  while (latest + shortest < rates.size() &&
         before[latest + 1].squares + after[latest + 1].squares + floor < plausible)
    ++latest;
  return {best, latest};
}

}  // namespace patina::growth
