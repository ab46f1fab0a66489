// How often a random fault gets through the screening. The real records need PATINA_DATA.

#include <cstdint>
#include <cstdlib>
#include <filesystem>

#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include "tests/core/engine/screening/study/fault_study.h"

namespace patina {
namespace {

using test::FaultSizes;

void fault_study(benchmark::State& state, bool real, FaultSizes sizes, int trials) {
  const char* data = std::getenv("PATINA_DATA");
  if (real && data == nullptr) return state.SkipWithError("PATINA_DATA is not set");
  const auto records = real ? test::acuity_records(std::filesystem::path(data) / "acuity")
                            : test::simulated_records();
  test::FaultScore score;
  const auto seed = static_cast<std::uint64_t>(state.range(0));
  for ([[maybe_unused]] auto round : state)
    score = test::score_faults(records, sizes, trials, seed);
  for (const std::string& trial : score.failed) fmt::print("failed: {}\n", trial);
  for (const std::string& trial : score.loss_off) fmt::print("loss off: {}\n", trial);
  state.counters["trials"] = score.trials;
  state.counters["failed"] = static_cast<double>(score.failed.size());
  state.counters["little_lost"] = score.little_lost;
  state.counters["loss_off"] = static_cast<double>(score.loss_off.size());
}

void with_seeds(benchmark::internal::Benchmark* study) {
  study->ArgName("seed")->Arg(2)->Arg(3)->Iterations(1)->Unit(benchmark::kSecond);
}

BENCHMARK_CAPTURE(fault_study, real, true, FaultSizes::gross, 330)->Apply(with_seeds);
BENCHMARK_CAPTURE(fault_study, simulated, false, FaultSizes::gross, 330)->Apply(with_seeds);
BENCHMARK_CAPTURE(fault_study, real_small_steps, true, FaultSizes::small_steps, 60)
    ->Apply(with_seeds);
BENCHMARK_CAPTURE(fault_study, simulated_small_steps, false, FaultSizes::small_steps, 60)
    ->Apply(with_seeds);

}  // namespace
}  // namespace patina
