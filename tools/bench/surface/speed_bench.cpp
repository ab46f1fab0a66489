#include <benchmark/benchmark.h>
#include <sys/resource.h>

#include "core/methods/surface/first_passage.h"
#include "tools/bench/surface/study.h"

namespace patina::surface {
namespace {

// The peak is the process's, so run one of these alone to measure its memory.
void fit_speed(benchmark::State& state, int side, std::optional<Family> family, double missing) {
  const Scans scans = with_missing_cells(study_scans(1, study_model(), {side, side}), missing, 1);
  for ([[maybe_unused]] auto _ : state) benchmark::DoNotOptimize(fit(scans, {.family = family}));
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  state.counters["peak_mb"] = static_cast<double>(usage.ru_maxrss) / 1024;
}

void passage_speed(benchmark::State& state, double limit) {
  const Fit fitted = fit(study_scans(1), {.family = Family::gaussian});
  for ([[maybe_unused]] auto _ : state) {
    benchmark::DoNotOptimize(first_passage(fitted, {.limit = limit, .horizon = 380}));
  }
}

constexpr auto kMs = benchmark::kMillisecond;
BENCHMARK_CAPTURE(fit_speed, 21_gaussian, 21, Family::gaussian, 0)->Unit(kMs);
// The baseline: a dense covariance, as the Gaussian would be without its Kronecker factors.
BENCHMARK_CAPTURE(fit_speed, 21_exponential, 21, Family::exponential, 0)->Unit(kMs);
BENCHMARK_CAPTURE(fit_speed, 21_all_three, 21, std::nullopt, 0)->Unit(kMs);
BENCHMARK_CAPTURE(fit_speed, 21_all_three_missing, 21, std::nullopt, 0.1)->Unit(kMs);
BENCHMARK_CAPTURE(fit_speed, 64_gaussian, 64, Family::gaussian, 0)->Unit(kMs);
BENCHMARK_CAPTURE(fit_speed, 64_all_three, 64, std::nullopt, 0)->Unit(kMs);
BENCHMARK_CAPTURE(passage_speed, soon, 4.0)->Unit(kMs);
BENCHMARK_CAPTURE(passage_speed, never, 100.0)->Unit(kMs);

}  // namespace
}  // namespace patina::surface
