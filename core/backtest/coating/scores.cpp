#include "core/backtest/coating/scores.h"

#include <algorithm>
#include <cmath>

namespace patina::backtest {
namespace {

class Mean {
 public:
  void add(double value) {
    sum_ += value;
    count_ += 1;
  }
  std::optional<double> get() const {
    return count_ > 0 ? std::optional(sum_ / count_) : std::nullopt;
  }

 private:
  double sum_ = 0;
  double count_ = 0;
};

// Linear between the quantiles.
double level_of(const Window& window, double days) {
  double level = 0;
  double reached = 0;
  for (std::size_t i = 0; i < Window::kLevels.size(); ++i) {
    if (days < window.quantiles[i]) {
      return std::lerp(level, Window::kLevels[i],
                       (days - reached) / (window.quantiles[i] - reached));
    }
    level = Window::kLevels[i];
    reached = window.quantiles[i];
  }
  return level;
}

// Between the quantile `lower` and its mirror image.
double covered(const Verdict& verdict, std::size_t lower) {
  const std::size_t upper = Window::kLevels.size() - 1 - lower;
  const auto& quantiles = verdict.window.quantiles;
  if (verdict.failed)
    return verdict.days >= quantiles[lower] && verdict.days <= quantiles[upper] ? 1 : 0;
  const double passed = level_of(verdict.window, verdict.days);
  return std::max(Window::kLevels[upper] - std::max(Window::kLevels[lower], passed), 0.0) /
         (1 - passed);
}

}  // namespace

Scores score(std::span<const Verdict> verdicts, double horizon) {
  Scores scores{.panels = static_cast<int>(verdicts.size())};
  if (verdicts.empty()) return scores;
  const double study_end = std::ranges::max(verdicts, {}, &Verdict::days).days;
  const double share = 1 / static_cast<double>(verdicts.size());
  Mean miss;
  Mean in_50;
  Mean in_90;
  Mean accurate;
  for (const Verdict& verdict : verdicts) {
    const auto& [window, days, failed] = verdict;
    const double end = failed ? study_end : days;
    const double low = std::min(window.quantiles[1], end);
    const double high = std::min(window.quantiles[3], end);
    scores.censored += failed ? 0 : 1;
    scores.unbounded += window.quantiles[3] < horizon * (1 - 1e-9) ? 0 : 1;
    scores.width += share * (std::min(window.quantiles[3], study_end) -
                             std::min(window.quantiles[1], study_end));
    scores.interval_score += share * interval_score(low, high, 0.5, days);
    scores.coverage_50 += share * covered(verdict, 1);
    scores.coverage_90 += share * covered(verdict, 0);
    if (days < low || days > high) miss.add(std::max(low - days, days - high));
    if (failed) {
      in_50.add(covered(verdict, 1));
      in_90.add(covered(verdict, 0));
      accurate.add(std::abs(window.median() - days) <= kTolerance * days ? 1 : 0);
    } else if (window.median() < (1 - kTolerance) * days) {
      accurate.add(0);  // Wrong already, whenever the panel fails.
    }
  }
  scores.miss = miss.get();
  scores.failures_in_50 = in_50.get();
  scores.failures_in_90 = in_90.get();
  scores.alpha_lambda = accurate.get();
  return scores;
}

double coverage_90_at_pace(std::span<const Verdict> verdicts, double pace) {
  Mean held;
  for (const auto& [window, days, failed] : verdicts) {
    held.add(covered({window, days / pace, failed}, 0));
  }
  return held.get().value_or(0);
}

double prognostic_horizon(std::span<const Verdict> verdicts, double life) {
  double horizon = 0;
  for (const Verdict& verdict : verdicts) {
    const bool near = std::abs(verdict.window.median() - verdict.days) <= kTolerance * life;
    if (!near || horizon == 0) horizon = near ? verdict.days : 0;
  }
  return horizon;
}

}  // namespace patina::backtest
