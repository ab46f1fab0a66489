// Speed, and accuracy on simulated plates. An iteration is one plate, and counters are means.

#include <benchmark/benchmark.h>

#include "tools/bench/thickness/plates.h"

namespace patina::thickness {
namespace {

constexpr TruncatedNormal kDeep{1.2, 0.4, 8};
constexpr TruncatedNormal kShallow{0.3, 0.5, 8};
constexpr TruncatedNormal kHalfNormal{0, 0.3, 8};

void tally(benchmark::State& state, const char* name, bool held) {
  benchmark::Counter& counter = state.counters[name];
  counter.value += held ? 1 : 0;
  counter.flags = benchmark::Counter::kAvgIterations;
}

bool holds(const Marginal& marginal, double truth) {
  const double level = marginal.cdf(truth);
  return level >= 0.025 && level <= 0.975;
}

void survey_speed(benchmark::State& state) {
  Random random(1);
  for ([[maybe_unused]] auto _ : state) {
    const DatedSample survey{0, survey_of(kShallow, static_cast<int>(state.range(0)), random)};
    const Assessment assessment = assess({&survey, 1}, {.limit = 7, .precision = 0.3});
    benchmark::DoNotOptimize(assessment.posterior.depth.sd.estimate());
  }
}

void coverage(benchmark::State& state, TruncatedNormal plate) {
  const GaugeError gauge;
  const auto truth = plate.moments();
  Random random(static_cast<std::uint64_t>(state.range(0)));
  for ([[maybe_unused]] auto _ : state) {
    const Posterior posterior =
        infer(survey_of(plate, static_cast<int>(state.range(0)), random), {});
    const double corrected = gauge.corrected(truth.mean) + gauge.spread * random.normal();
    tally(state, "held_mean", holds(posterior.gauged.mean, truth.mean));
    tally(state, "held_sd", holds(posterior.gauged.sd, truth.sd));
    tally(state, "held_corrected_mean", holds(posterior.depth.mean, std::max(corrected, 0.0)));
  }
}

void table_1(benchmark::State& state) {
  for ([[maybe_unused]] auto _ : state) {
    const WeighingErrors errors = errors_against_weighing(static_cast<int>(state.range(0)));
    state.counters["error_mm"] = errors.corrected;
    state.counters["plain_error_mm"] = errors.plain;
  }
}

// Surveys of 15 readings at years 4, 8 and 12, of a plate that reaches its limit at year 20.
void window_coverage(benchmark::State& state) {
  Random random(1);
  for ([[maybe_unused]] auto _ : state) {
    std::vector<DatedSample> surveys;
    for (const double year : {4, 8, 12}) {
      const auto plate = TruncatedNormal::with_mean(0.1 * year, 0.04 * year, 8);
      surveys.push_back({year, survey_of(plate, 15, random)});
    }
    const AssessmentOptions options{
        .posterior = {.gauge = std::nullopt}, .limit = 6, .horizon = 100, .seed = random()};
    const auto years = assess(surveys, options).window().value_or(Window()).quantiles;
    tally(state, "coverage_90", years[0] <= 8 && 8 <= years[4]);
    tally(state, "coverage_50", years[1] <= 8 && 8 <= years[3]);
  }
}

void at_each_count(benchmark::internal::Benchmark* study) {
  study->Arg(6)->Arg(15)->Arg(104)->Unit(benchmark::kMillisecond);
}

BENCHMARK(survey_speed)->Apply(at_each_count);
BENCHMARK_CAPTURE(coverage, deep, kDeep)->Apply(at_each_count)->Iterations(1000);
BENCHMARK_CAPTURE(coverage, shallow, kShallow)->Apply(at_each_count)->Iterations(1000);
BENCHMARK_CAPTURE(coverage, half_normal, kHalfNormal)->Apply(at_each_count)->Iterations(1000);
BENCHMARK(table_1)->Apply(at_each_count)->Iterations(1);
BENCHMARK(window_coverage)->Iterations(500)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace patina::thickness
