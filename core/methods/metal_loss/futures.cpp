#include "core/methods/metal_loss/futures.h"

#include <algorithm>

#include "core/methods/numerics/distributions.h"
#include "core/methods/numerics/sampling.h"
#include "core/methods/numerics/statistics.h"

namespace patina::metal_loss {
namespace {

constexpr double kStretchShare = 0.2;
constexpr double kFinestShare = 1 / 190'000.0;  // Of the horizon: 5 even stretches and 58 growing.
constexpr std::size_t kShockColumns = 11 + 64 * 5;  // To start with, and for each stretch.
constexpr std::size_t kFewestSurvivors = kPaths / 20;

std::vector<float> make_shocks() {
  const std::vector<double> strata = normal_strata(kPaths);
  Random random(0);
  std::vector<float> table;
  table.reserve(kShockColumns * kPaths);
  for (std::size_t column = 0; column < kShockColumns; ++column) {
    for (const double value : shuffled(strata, random)) table.push_back(static_cast<float>(value));
  }
  return table;
}

}  // namespace

std::span<const float> Shocks::next() {
  static const std::vector<float> table = make_shocks();
  return std::span(table).subspan(column_++ % kShockColumns * kPaths, kPaths);
}

std::vector<double> Shocks::next_exponential() {
  std::vector<double> values;
  values.reserve(kPaths);
  for (const float z : next()) values.push_back(-normal_log_cdf(z));
  return values;
}

std::vector<Stretch> plan_stretches(const Options& options, const Climate& climate, double now,
                                    double finest, double horizon) {
  finest = std::max(horizon * kFinestShare, finest);
  std::vector<Stretch> stretches;
  for (double ahead = 0; ahead < horizon;) {
    const double until = std::min(ahead + std::max(finest, kStretchShare * ahead), horizon);
    stretches.push_back(climate.expect(options, now + ahead, until - ahead));
    ahead = until;
  }
  return stretches;
}

Passage first_passage(Futures futures, std::span<const Stretch> stretches, double limit) {
  const auto survivors = static_cast<std::size_t>(
      std::ranges::count_if(futures.loss, [limit](double loss) { return loss < limit; }));
  const double p_already = 1 - static_cast<double>(survivors) / kPaths;
  if (survivors < kFewestSurvivors) return {window_from_draws({0}, 0), p_already};

  std::vector<double> times;
  std::vector<double> before;
  double ahead = 0;
  for (const Stretch& stretch : stretches) {
    if (times.size() == survivors) break;
    before = futures.loss;
    futures.advance(stretch, limit, futures.loss);
    for (std::size_t path = 0; path < kPaths; ++path) {
      const double after = futures.loss[path];
      if (before[path] < limit && after >= limit) {
        times.push_back(ahead + stretch.days * (limit - before[path]) / (after - before[path]));
      }
    }
    ahead += stretch.days;
  }
  times.resize(survivors, kNever);
  return {window_from_draws(std::move(times), ahead), p_already};
}

double median_gain(Futures futures, std::span<const Stretch> stretches) {
  std::vector<double>& gain = futures.loss;
  std::ranges::fill(gain, 0);
  for (const Stretch& stretch : stretches) futures.advance(stretch, kNever, gain);
  const auto middle = gain.begin() + kPaths / 2;
  std::ranges::nth_element(gain, middle);
  return *middle;
}

Fan fan_of(Futures futures, std::span<const Stretch> stretches) {
  Fan fan;
  const auto record = [&](double ahead) {
    std::vector<double> sorted = futures.loss;
    std::ranges::sort(sorted);
    fan.ahead.push_back(ahead);
    std::ranges::transform(Window::kLevels, fan.loss.emplace_back().begin(),
                           [&](double level) { return quantile_of_sorted(sorted, level); });
  };
  record(0);
  for (const Stretch& stretch : stretches) {
    futures.advance(stretch, kNever, futures.loss);
    record(fan.ahead.back() + stretch.days);
  }
  return fan;
}

}  // namespace patina::metal_loss
