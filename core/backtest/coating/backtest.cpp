#include "core/backtest/coating/backtest.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "core/backtest/coating/evaluation.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/methods/lifetime/season_fit.h"
#include "core/methods/numerics/distributions.h"
#include "core/methods/numerics/statistics.h"

namespace patina::backtest {
namespace {

constexpr double kHorizonInLogs = 3;    // Scores end with the longest log, so this is ample.
constexpr double kWetYearsLevel = 0.9;  // One run of years in ten is wetter still.

struct Split {
  std::vector<std::size_t> training;
  std::vector<std::size_t> held_out;
};

// Platforms are dealt to the folds in turn. Each fold starts taking its training platforms at
// another place, so that small training sets overlap little.
Split split_for(std::size_t fold, std::size_t platforms, const Options& options) {
  Split split;
  for (std::size_t i = 0; i < platforms; ++i) {
    (i % options.folds == fold ? split.held_out : split.training).push_back(i);
  }
  if (options.fit_on && *options.fit_on < split.training.size()) {
    const std::size_t first = fold * split.training.size() / options.folds;
    std::ranges::rotate(split.training,
                        split.training.begin() + static_cast<std::ptrdiff_t>(first));
    split.training.resize(*options.fit_on);
    std::ranges::sort(split.training);
  }
  return split;
}

std::vector<LifeRecord> lives_on(std::span<const std::size_t> platforms,
                                 std::span<const LifeRecord> all) {
  std::vector<LifeRecord> lives;
  std::ranges::copy_if(all, std::back_inserter(lives), [&](const LifeRecord& life) {
    return std::ranges::binary_search(platforms, life.platform);
  });
  return lives;
}

// The days on which any panel was watched while it was sound.
double days_of_weather(std::span<const LifeRecord> lives, const CoatingSettings& detector) {
  std::vector<std::pair<Time, Time>> spans;
  spans.reserve(lives.size());
  for (const LifeRecord& life : lives) {
    spans.emplace_back(life.first_heard,
                       std::min(outcome_of(life, detector).sound_until, life.last_heard));
  }
  std::ranges::sort(spans);
  double days = 0;
  Time counted = Time::min();
  for (const auto& [from, to] : spans) {
    counted = std::max(counted, from);
    if (to <= counted) continue;
    days += to_days(to - counted);
    counted = to;
  }
  return days;
}

// The folds' models differ a little in how strongly their wear follows the weather.
std::optional<SharedWeather> weather_of(std::span<const Result> folds) {
  std::optional<SharedWeather> weather;
  std::vector<double> paces;
  for (const Result& fold : folds) {
    if (!fold.weather) continue;
    weather = fold.weather;
    paces.push_back(weather->wet_pace);
  }
  if (weather) weather->wet_pace = mean(paces);
  return weather;
}

Result run_fold(const Fleet& fleet, const Setup& given, std::span<const LifeRecord> all,
                const Split& split, const Options& options, double horizon, double weather_days) {
  CalibrationOptions how = options.calibration;
  how.search_events = how.search_events && !options.keep_model;
  const Calibration calibration = calibrate(fleet, lives_on(split.training, all), given, how);
  Result result;
  std::optional<Baselines> baselines;
  if (calibration.usable) {
    const std::string& why = baselines.emplace(fleet, calibration, horizon).why_no_autoregression();
    if (!why.empty())
      result.warnings.push_back("a cross-validation fold has no autoregression: " + why);
  } else {
    std::vector<std::string> names;
    names.reserve(split.held_out.size());
    for (const std::size_t platform : split.held_out) {
      names.push_back(fleet.platforms[platform].name());
    }
    result.warnings.push_back(fmt::format("{} for {}: no other platform has a failure to fit to",
                                          options.keep_model ? "no baselines" : "no forecasts",
                                          join(names, ", ")));
    if (!options.keep_model) return result;
  }

  const Setup& setup = options.keep_model ? given : calibration.setup;
  if (setup.settings.profile == Profile::outdoor) {
    const double luck = lifetime::luck_of_years(setup.model.lifetime, weather_days);
    result.weather = {weather_days, std::exp(normal_quantile(kWetYearsLevel) * luck)};
  }
  const std::vector<LifeRecord> held_out =
      setup.settings.extraction == given.settings.extraction
          ? lives_on(split.held_out, all)
          : record_lives(fleet, split.held_out, setup, options.ages);
  for (const LifeRecord& life : held_out) {
    result.cases.push_back(
        evaluate_life(fleet, life, setup, baselines ? &*baselines : nullptr, options.ages));
  }
  return result;
}

}  // namespace

std::vector<Verdict> Result::verdicts(std::size_t age, Method method) const {
  std::vector<Verdict> found;
  for (const Case& one : cases) {
    if (const auto& verdict = one.verdicts[age][method]) found.push_back(*verdict);
  }
  return found;
}

std::optional<double> Result::mean_prognostic_horizon(Method method) const {
  std::vector<double> days;
  for (const Case& one : cases) {
    if (const auto& ahead = one.prognostic_horizons[method]) days.push_back(*ahead);
  }
  return days.empty() ? std::nullopt : std::optional(mean(days));
}

DetectionScores Result::detection() const {
  DetectionScores scores;
  std::vector<double> delays;
  for (const Case& one : cases) {
    if (one.outcome.source == Outcome::Source::detector) continue;
    const auto failed_at = one.outcome.failed_at();
    ++scores.panels;
    scores.failures += failed_at ? 1 : 0;
    if (one.detected_at && *one.detected_at < one.outcome.sound_until) {
      ++scores.false_alarms;
    } else if (failed_at) {
      scores.undetected += one.detected_at ? 0 : 1;
      delays.push_back(one.detected_at ? to_days(*one.detected_at - *failed_at) : kNever);
    }
  }
  if (!delays.empty() && std::isfinite(median(delays))) scores.median_delay = median(delays);
  return scores;
}

std::vector<PlanCosts> Result::plan_costs() const {
  std::vector<PlannedLife> lives;
  lives.reserve(cases.size());
  for (const Case& one : cases) lives.push_back(one.planned);
  return costs_by_coating(lives);
}

Result run(const Fleet& fleet, const Setup& setup, const Options& options) {
  const std::vector<LifeRecord> lives = record_lives(fleet, setup, options.ages);

  Result result;
  for (const LifeRecord& life : lives) {
    result.horizon =
        std::max(result.horizon, kHorizonInLogs * to_days(life.last_heard - life.first_heard));
  }
  const double weather_days = days_of_weather(lives, setup.settings.coating);
  std::vector<Result> folds(options.folds);
  parallel_for(options.folds, [&](std::size_t fold) {
    folds[fold] = run_fold(fleet, setup, lives, split_for(fold, fleet.platforms.size(), options),
                           options, result.horizon, weather_days);
    options.on_fold();
  });
  result.weather = weather_of(folds);
  for (Result& fold : folds) {
    std::ranges::move(fold.cases, std::back_inserter(result.cases));
    std::ranges::move(fold.warnings, std::back_inserter(result.warnings));
  }
  if (setup.settings.profile == Profile::outdoor && !options.keep_model) {
    result.warnings.emplace_back(
        "platforms that were outdoors at the same time had the same weather, so the figures for "
        "wet and dry years are estimates: to test other years, fit on earlier logs and score later "
        "ones with --model");
  }
  std::ranges::stable_sort(
      result.cases, {}, [](const Case& one) -> const std::string& { return one.entry.platform; });
  return result;
}

}  // namespace patina::backtest
