// Windows in other years than those that were fitted, on simulated platforms in the real weather
// of $PATINA_DATA/weather. The platforms start at even intervals through the whole record. The
// reference fleets of $PATINA_DATA/fleets/seasons-* are scored in the same way.

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <string>
#include <vector>

#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include "core/backtest/coating/backtest.h"
#include "core/backtest/coating/evaluation.h"
#include "core/engine/metal_loss/tracker.h"
#include "core/formats/logs/logs.h"
#include "core/formats/logs/panels_file.h"
#include "core/formats/logs/weather_log.h"
#include "core/methods/numerics/statistics.h"
#include "tools/simulator/simulated_platform.h"

namespace patina {
namespace {

constexpr int kFittedPlatforms = 8;
constexpr int kScoredPlatforms = 40;
constexpr Duration kTestLength = 640 * kDay;
constexpr double kLifeScale = 2.5;  // A typical coating then lasts most of a year.

// The benchmark is skipped if this is null.
const char* reference_data(benchmark::State& state) {
  const char* data = std::getenv("PATINA_DATA");  // NOLINT(concurrency-mt-unsafe)
  if (data == nullptr) state.SkipWithError("PATINA_DATA does not point to the reference data");
  return data;
}

struct StudyFleet {
  Fleet fleet;
  Setup setup = Setup::built_in(Profile::outdoor);
  std::vector<LifeRecord> lives;

  explicit StudyFleet(const std::string& folder) {
    const PanelsFile file = read_panels_file(folder + "/panels.csv", {}, FailureTimes::read);
    setup.panels = file.panels;
    for (std::size_t i = 0; i < file.panels.size(); ++i) {
      fleet.failure_times[{file.panels[i].platform, file.panels[i].panel}] =
          file.failure_times.value()[i];
    }
    const Logs logs({folder + "/logs"}, {});
    for (const std::string& name : logs.platforms()) {
      PlatformLog& log = fleet.platforms.emplace_back(name);
      logs.read(
          name, [&](const Input& input) { log.add(input); }, [&] { log = PlatformLog(name); });
      log.finish();
    }
    lives = record_lives(fleet, setup);
  }

  // Simulates platforms whose starts are spread evenly over `spread`.
  StudyFleet(simulator::FleetOptions options, int platforms, Duration spread) {
    const Time first = options.start;
    for (int i = 0; i < platforms; ++i) {
      options.start = first + std::chrono::floor<std::chrono::days>(spread * i / platforms);
      simulator::SimulatedPlatform platform(options, i);
      PlatformLog& log = fleet.platforms.emplace_back(fmt::format("p{:03}", i));
      while (const Reading* reading = platform.next()) log.add(*reading);
      log.finish();
      for (const auto& [name, coating, failure_time] : platform.panels()) {
        setup.panels.push_back({log.name(), name, coating});
        fleet.failure_times[{log.name(), name}] = failure_time;
      }
    }
    lives = record_lives(fleet, setup);
  }
};

// Without the reference data, there is no weather in the result.
simulator::FleetOptions in_weather(benchmark::State& state, const char* place, Duration length) {
  auto options = simulator::FleetOptions::usual(Profile::outdoor);
  const char* data = reference_data(state);
  if (data == nullptr) return options;
  options.weather = read_weather_log(fmt::format("{}/weather/{}.csv", data, place), {}).weather;
  options.start = options.weather->begin();
  options.length = length;
  options.interval = kHour;
  options.life_scale = kLifeScale;
  return options;
}

struct Comparison {
  Duration age;
  std::vector<backtest::Verdict> own;
  std::vector<backtest::Verdict> by_age;

  void add(const LifeRecord& life, const Setup& setup, const backtest::Baselines& baselines) {
    const Time now = life.first_heard + age;
    const Time end = life.stated_failure.value_or(life.last_heard);
    if (now >= end) return;
    // A false alarm says "now", and is scored so.
    const Window window = backtest::forecast_at(life, setup, age)
                              .days_ahead.value_or(Window{.quantiles = {}, .p_beyond_horizon = 0});
    own.push_back({window, to_days(end - now), life.stated_failure.has_value()});
    by_age.push_back(own.back());
    by_age.back().window = baselines.age_alone(life, now);
  }
};

// Patina against age alone, at two ages.
class Study {
 public:
  // Fits both to `test`, and scores the panels that started at least a year from it.
  void add(const StudyFleet& test, const StudyFleet& scored) {
    const Calibration fitted =
        calibrate(test.fleet, test.lives, test.setup, {.search_events = false});
    const backtest::Baselines baselines(test.fleet, fitted, kHorizon);
    for (const LifeRecord& life : scored.lives) {
      if (std::chrono::abs(life.first_heard - test.lives.front().first_heard) < 365 * kDay)
        continue;
      for (Comparison& comparison : comparisons_) comparison.add(life, fitted.setup, baselines);
    }
  }

  void report(benchmark::State& state) const {
    for (const auto& [age, own, by_age] : comparisons_) {
      if (own.empty()) continue;
      const backtest::Scores scores = backtest::score(own, kHorizon);
      state.counters[fmt::format("forecasts_{}", format_duration(age))] = scores.panels;
      state.counters[fmt::format("in_90_{}", format_duration(age))] = scores.coverage_90;
      state.counters[fmt::format("over_age_{}", format_duration(age))] =
          scores.interval_score / backtest::score(by_age, kHorizon).interval_score;
    }
  }

 private:
  static constexpr double kHorizon = 3 * to_days(kTestLength);

  std::vector<Comparison> comparisons_ = {{56 * kDay}, {120 * kDay}};
};

// Fits `fits` exposure tests of different years, and scores each on the same `platforms`.
void coating(benchmark::State& state, const char* place, int fits, int platforms) {
  auto options = in_weather(state, place, kTestLength);
  Study study;
  while (state.KeepRunning()) {
    const Duration room = options.weather->end() - options.start - kTestLength;
    const StudyFleet scored(options, platforms, room);
    constexpr Duration kEntry = 80 * kDay;  // A test's platforms go out within this time.
    for (int fit = 0; fit < fits; ++fit) {
      ++options.seed;
      options.start = options.weather->begin() + (room - kEntry) * fit / (fits - 1);
      study.add({options, kFittedPlatforms, kEntry}, scored);
    }
  }
  study.report(state);
}

void reference_fleets(benchmark::State& state) {
  const char* data = reference_data(state);
  Study study;
  while (state.KeepRunning()) {
    study.add(StudyFleet(fmt::format("{}/fleets/seasons-early", data)),
              StudyFleet(fmt::format("{}/fleets/seasons-late", data)));
  }
  study.report(state);
}

// The window for the loss that the next 365 daily slices bring, from this many.
Window further_year(const std::vector<Exposure>& slices, std::size_t days) {
  metal_loss::Estimator estimator;
  double limit = 0;
  for (std::size_t day = 0; day < days + 365; ++day) {
    if (day < days) estimator.add({}, charge_of(slices.at(day), 1));
    limit += slices.at(day).charge_c;
  }
  return estimator.summarize({}, {epoch_days(slices[days - 1].to), limit}).days_ahead.value();
}

void metal(benchmark::State& state, const char* place) {
  const auto options = in_weather(state, place, 780 * kDay);
  while (state.KeepRunning()) {
    const StudyFleet scored(options, kScoredPlatforms,
                            options.weather->end() - options.start - options.length);
    for (const std::size_t days : {45, 120, 400}) {
      std::vector<double> held;
      std::vector<double> spreads;
      for (const LifeRecord& life : scored.lives) {
        const auto quantiles = further_year(life.all<Exposure>(), days).quantiles;
        held.push_back(quantiles.front() <= 365 && 365 <= quantiles.back() ? 1 : 0);
        spreads.push_back(quantiles.back() / quantiles.front());
      }
      state.counters[fmt::format("in_90_{}d", days)] = mean(held);
      state.counters[fmt::format("p95_over_p05_{}d", days)] = median(spreads);
    }
  }
}

void once(benchmark::internal::Benchmark* study) {
  study->Iterations(1)->MeasureProcessCPUTime()->Unit(benchmark::kSecond);
}

BENCHMARK_CAPTURE(coating, los_angeles, "los_angeles", 4, kScoredPlatforms)->Apply(once);
// The shorter record leaves only a third of the platforms a year from any test.
BENCHMARK_CAPTURE(coating, vancouver, "vancouver", 4, 3 * kScoredPlatforms)->Apply(once);
BENCHMARK(reference_fleets)->Apply(once);
BENCHMARK_CAPTURE(metal, los_angeles, "los_angeles")->Apply(once);
BENCHMARK_CAPTURE(metal, vancouver, "vancouver")->Apply(once);

}  // namespace
}  // namespace patina
