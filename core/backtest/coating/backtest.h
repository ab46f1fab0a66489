#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/backtest/coating/planning.h"
#include "core/backtest/coating/scores.h"
#include "core/calibration/calibrate.h"

namespace patina::backtest {

enum Method : std::uint8_t {
  product,
  age_alone,
  paper_corrosion,
  paper_environment,
  paper_hybrid,
  ols,
  ridge,
  lasso
};
inline constexpr std::array<std::string_view, 8> kMethodNames = {
    "patina",        "age alone",           "paper: corrosion",      "paper: environment",
    "paper: hybrid", "autoregression: OLS", "autoregression: ridge", "autoregression: LASSO"};

template <class T>
using PerMethod = std::array<T, kMethodNames.size()>;

struct Options {
  std::vector<Duration> ages;  // Since each life was first heard.
  std::size_t folds = 0;       // From one to the number of platforms.
  // Fit to no more than this many of the platforms outside a fold, to see what a small study gives.
  std::optional<std::size_t> fit_on;
  // Score the setup's own model, and fit only the baselines.
  bool keep_model = false;
  CalibrationOptions calibration;
  std::function<void()> on_fold = [] {};  // Called from any thread.
};

// One life, forecast by a model that never saw its platform.
struct Case {
  PanelEntry entry;
  Outcome outcome;
  // Each age has a verdict, unless the panel was not known to be sound then or had no window.
  std::vector<PerMethod<std::optional<Verdict>>> verdicts;
  PerMethod<std::optional<double>> prognostic_horizons;
  std::optional<Time> detected_at;  // By the detector alone, without the inspections.
  PlannedLife planned;
};

// The detector is scored only on the cases whose outcome it did not decide.
struct DetectionScores {
  int panels = 0;
  int false_alarms = 0;  // Declared failed while still sound.
  int failures = 0;
  int undetected = 0;                  // By the end of the log.
  std::optional<double> median_delay;  // In days, with the undetected counted as the longest.
};

// Platforms that stood outdoors together saw one run of weather, however many they were.
struct SharedWeather {
  double days = 0;  // A day that many platforms shared counts once.
  // One other run of years in ten wears this many times as fast, and one as many times more slowly.
  double wet_pace = 1;
};

struct Result {
  std::vector<Case> cases;
  std::vector<std::string> warnings;
  double horizon = 0;                    // In days: how far the baselines' paths were followed.
  std::optional<SharedWeather> weather;  // None in a chamber.

  std::vector<Verdict> verdicts(std::size_t age, Method method) const;
  std::optional<double> mean_prognostic_horizon(Method method) const;
  DetectionScores detection() const;
  std::vector<PlanCosts> plan_costs() const;  // By coating.
};

// Repeats the whole calibration for each fold of platforms, and forecasts the fold's panels with
// the daemon's own tracker, from their readings up to each age.
Result run(const Fleet& fleet, const Setup& setup, const Options& options);

}  // namespace patina::backtest
