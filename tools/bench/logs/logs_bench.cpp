// Reading a canonical log of three panels at five-minute steps, beside a plain reader that knows
// only that form and checks nothing.

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <memory>
#include <random>

#include <benchmark/benchmark.h>
#include <fmt/core.h>

#include "core/formats/logs/canonical.h"
#include "core/formats/logs/logs.h"

namespace patina {
namespace {

constexpr int kTwoYears = 2 * 365 * 288;

class TemporaryLog {
 public:
  explicit TemporaryLog(std::int64_t rows) {
    std::mt19937 random(1);
    const auto up_to = [&random](double most, double steps) {
      return std::round(std::uniform_real_distribution(0.0, most)(random) * steps) / steps;
    };
    CanonicalWriter writer(stream_.get(), {"1", "2", "3"});
    const Time start = *parse_time("2024-01-01");
    for (std::int64_t row = 0; row < rows; ++row) {
      writer.write({start + row * 5 * kMinute,
                    up_to(100, 10),
                    up_to(35, 100),
                    up_to(12'000, 1),
                    {{"1", up_to(2, 1e5)}, {"2", up_to(2, 1e5)}, {"3", up_to(2, 1e5)}}});
    }
    std::fflush(stream_.get());
  }

  std::string path() const { return fmt::format("/proc/self/fd/{}", fileno(stream_.get())); }
  std::int64_t bytes() const { return std::ftell(stream_.get()); }

 private:
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream_{std::tmpfile(), std::fclose};
};

void read_log(benchmark::State& state) {
  const TemporaryLog log(state.range(0));
  for ([[maybe_unused]] auto _ : state) {
    const Logs logs({log.path()}, {.platform = "bench"});
    const InputSink drop = [](const Input& input) { benchmark::DoNotOptimize(input); };
    logs.read("bench", drop, [] {});
  }
  state.SetBytesProcessed(state.iterations() * log.bytes());
  state.SetItemsProcessed(state.iterations() * state.range(0));
}
BENCHMARK(read_log)->Arg(kTwoYears / 10)->Arg(kTwoYears)->Unit(benchmark::kMillisecond);

void baseline_getline_strtod(benchmark::State& state) {
  const TemporaryLog log(state.range(0));
  for ([[maybe_unused]] auto _ : state) {
    std::ifstream file(log.path());
    for (std::string line; std::getline(file, line);) {
      std::size_t comma = line.find(',');
      benchmark::DoNotOptimize(parse_time(std::string_view(line).substr(0, comma)));
      for (; comma != std::string::npos; comma = line.find(',', comma + 1)) {
        benchmark::DoNotOptimize(std::strtod(&line[comma + 1], nullptr));
      }
    }
  }
  state.SetBytesProcessed(state.iterations() * log.bytes());
  state.SetItemsProcessed(state.iterations() * state.range(0));
}
BENCHMARK(baseline_getline_strtod)->Arg(kTwoYears)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace patina
