#pragma once

#include <optional>
#include <span>

#include "core/methods/numerics/window.h"

namespace patina::backtest {

// How far off a median may be and still count as accurate, for both of Saxena's measures.
inline constexpr double kTolerance = 0.2;

// A window, and what happened. All in days from the forecast.
struct Verdict {
  Window window;
  double days = 0;  // To the failure, or else to the last that the panel was known sound.
  bool failed = false;
};

// The scores are of the 50 % window, in days, unless their names say otherwise.
struct Scores {
  int panels = 0;
  int censored = 0;
  int unbounded = 0;  // Windows that reach past the horizon.
  double width = 0;
  // The mean distance from the window of the lives known to end outside it.
  std::optional<double> miss;
  double interval_score = 0;
  double coverage_50 = 0;
  double coverage_90 = 0;
  std::optional<double> failures_in_50;  // The same for the panels that failed alone.
  std::optional<double> failures_in_90;
  std::optional<double> alpha_lambda;  // The share of medians within tolerance of the days left.
};

// No panel is dropped. Nothing is known beyond the end of the study, so windows and outcomes alike
// are cut off there, which keeps the score proper and finite. A censored panel is covered with the
// probability that its own window gives, knowing that it lasted so long.
Scores score(std::span<const Verdict> verdicts, double horizon);

// The share that the 90 % windows would have held, had all wear after them run `pace` times as
// fast.
double coverage_90_at_pace(std::span<const Verdict> verdicts, double pace);

// How long before the failure the median came within tolerance of the whole `life`, to stay.
// The verdicts are of one panel that failed, oldest first.
double prognostic_horizon(std::span<const Verdict> verdicts, double life);

}  // namespace patina::backtest
