// The paper's synthetic study, in which failure is at 1,000 and the rates are seen until 800.

#include <benchmark/benchmark.h>

#include "core/base/random.h"
#include "core/methods/growth/growth.h"
#include "core/methods/numerics/statistics.h"

namespace patina::growth {
namespace {

constexpr double kFailure = 1000;
constexpr int kSeen = 800;
constexpr double kLeft = kFailure - kSeen;
constexpr int kPlantedAt = 300;

std::vector<Point> simulated_rates(double alpha, double noise, Random& random) {
  std::vector<Point> rates;
  for (int time = 1; time <= kSeen; ++time) {
    rates.push_back({1.0 * time, std::pow(kFailure - time, 1 / (1 - alpha)) *
                                     std::exp(noise * random.normal())});
  }
  return rates;
}

bool holds_the_truth(const Summary& summary) {
  return summary.ahead && summary.ahead->quantiles.front() <= kLeft &&
         kLeft <= summary.ahead->quantiles.back();
}

benchmark::Counter share_of_runs(int count) {
  return {1.0 * count, benchmark::Counter::kAvgIterations};
}

void forecast_800_points(benchmark::State& state) {
  Random random(1);
  const std::vector<Point> rates = simulated_rates(2, 0.05, random);
  const Options options{.values_are_rates = true, .switch_point = state.range(0) != 0};
  for ([[maybe_unused]] auto _ : state) benchmark::DoNotOptimize(forecast(rates, options));
}
BENCHMARK(forecast_800_points)->ArgName("switch")->Arg(0)->Arg(1)->Unit(benchmark::kMillisecond);

void synthetic_study(benchmark::State& state) {
  Random random(mix_seed(state.range(0), state.range(1)));
  int held = 0;
  int switches = 0;
  std::vector<double> errors;
  std::vector<double> linear;
  for ([[maybe_unused]] auto _ : state) {
    const Summary summary =
        forecast(simulated_rates(static_cast<double>(state.range(0)) / 100,
                                 static_cast<double>(state.range(1)) / 100, random),
                 {.values_are_rates = true});
    held += holds_the_truth(summary) ? 1 : 0;
    switches += summary.switch_time ? 1 : 0;
    errors.push_back(std::abs(summary.ahead.value_or(Window{}).median() - kLeft));
    linear.push_back(summary.linear ? (*summary.linear)[2] - kFailure : kNever);
  }
  state.counters = {{"coverage_90", share_of_runs(held)},
                    {"false_switch", share_of_runs(switches)},
                    {"error", median(errors)},
                    {"linear_bias", median(linear)}};
}
BENCHMARK(synthetic_study)
    ->ArgNames({"alpha%", "noise%"})
    ->ArgsProduct({{175, 200, 225}, {2, 5, 10}})
    ->Iterations(100)
    ->Unit(benchmark::kMillisecond);

// α goes from 1.33 to 2 with no jump in the rate.
void planted_switch(benchmark::State& state) {
  Random random(state.range(0));
  int found = 0;
  int held = 0;
  std::vector<double> misses;
  for ([[maybe_unused]] auto _ : state) {
    std::vector<Point> rates =
        simulated_rates(2, static_cast<double>(state.range(0)) / 100, random);
    for (Point& rate : std::span(rates).first(kPlantedAt)) {
      rate.value *= std::pow((kFailure - rate.time) / (kFailure - kPlantedAt), -2);
    }
    const Summary summary = forecast(rates, {.values_are_rates = true});
    const auto& time = summary.switch_time;
    held += holds_the_truth(summary) ? 1 : 0;
    found += time ? 1 : 0;
    misses.push_back(std::abs(time.value_or(kNever) - kPlantedAt));
  }
  state.counters = {{"found", share_of_runs(found)},
                    {"coverage_90", share_of_runs(held)},
                    {"error", median(misses)}};
}
BENCHMARK(planted_switch)
    ->ArgName("noise%")
    ->Arg(2)
    ->Arg(5)
    ->Arg(10)
    ->Iterations(50)
    ->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace patina::growth
