// The studies of docs/methods/plan.md.

#include <cstdint>
#include <memory>
#include <vector>

#include <benchmark/benchmark.h>

#include "core/engine/platform.h"
#include "tests/core/backtest/coating/plan_study.h"

namespace patina {
namespace {

using simulator::Wear;

// The argument is the seed. Each counter that is named after a coating is its cost over that of its
// best fixed interval.
void costs(benchmark::State& state, Profile profile, Wear wear) {
  auto options = simulator::FleetOptions::usual(profile);
  options.wear = wear;
  options.seed = static_cast<std::uint64_t>(state.range(0));
  std::vector<backtest::PlanCosts> by_coating;
  while (state.KeepRunning()) by_coating = test::plan_study(options, 300);

  const backtest::PlanCosts all = backtest::sum_of(by_coating);
  for (const backtest::PlanCosts& one : by_coating) {
    state.counters[one.coating] = one.planned.rate() / one.fixed.cost.rate();
  }
  state.counters["all"] = all.planned.rate() / all.fixed.cost.rate();
  state.counters["no_work"] = all.run_to_failure.rate() / all.fixed.cost.rate();
  state.counters["failures"] = all.planned.failures;
  state.counters["fixed_failures"] = all.fixed.cost.failures;
  state.counters["inspections"] = all.inspections;
}

// Each of these panels has two calibrated windows.
void plans_of_3000_panels(benchmark::State& state) {
  const auto options = simulator::FleetOptions::usual(Profile::chamber);
  const test::SimulatedFleet simulated(options, test::kPlatformsToFit);
  const auto& [fleet, unfitted] = simulated;
  Setup setup = calibrate(fleet, record_lives(fleet, unfitted), unfitted).setup;
  setup.settings.metal_loss.limit = 30;
  Platform platform(fleet.platforms[0].name(), std::make_shared<const Setup>(setup));
  fleet.platforms[0].play([&](const Input& input) {
    if (time_of(input) < options.start + 22 * kDay) platform.add(input);
  });
  platform.settle();
  const std::vector<Forecast> forecasts = platform.forecasts();
  while (state.KeepRunning()) {
    for (int i = 0; i < 3000 / options.panels; ++i)
      benchmark::DoNotOptimize(platform.plans(forecasts));
  }
}

void once(benchmark::internal::Benchmark* study) {
  study->Iterations(1)->MeasureProcessCPUTime()->Unit(benchmark::kSecond);
}

BENCHMARK_CAPTURE(costs, chamber_mixed, Profile::chamber, Wear::mixed)
    ->DenseRange(1, 5)
    ->Apply(once);
BENCHMARK_CAPTURE(costs, chamber_age, Profile::chamber, Wear::age)->Arg(1)->Apply(once);
BENCHMARK_CAPTURE(costs, outdoor_mixed, Profile::outdoor, Wear::mixed)
    ->DenseRange(1, 3)
    ->Apply(once);
BENCHMARK(plans_of_3000_panels)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace patina
