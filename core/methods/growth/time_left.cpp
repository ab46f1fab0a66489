#include "core/methods/growth/time_left.h"

#include <algorithm>
#include <cmath>

#include "core/methods/numerics/knee.h"
#include "core/methods/numerics/sampling.h"

namespace patina::growth {
namespace {

constexpr std::size_t kDraws = 4000;
constexpr double kDefaultHorizon = 20;  // In lengths of the record.
// For each unit of model error: in lengths of the record, and at most as a share of the time left.
constexpr double kLastStage = 0.45;
constexpr double kMostHaste = 2.6;
constexpr double kHasteError = 0.65;

// Real damage steepens at the last, so an accelerating law errs late, by an uncertain part of the
// whole life rather than of what is left of it.
double hastened(double time, double model_error, Random& random) {
  const double haste = model_error * std::min(kLastStage / time, kMostHaste);
  return time / (1 + haste) * std::exp(kHasteError * haste * random.normal());
}

double mean_rate(std::span<const Point> points) {
  if (points.size() < 2) return 0;
  return (points.back().value - points.front().value) / (points.back().time - points.front().time);
}

// A knee is a risk that the record gives no sign of. So it moves the early half of the window, and
// the median and the late half stay what the record says.
std::vector<double> with_early_half(std::vector<double> times, std::vector<double> early) {
  std::ranges::sort(times);
  std::ranges::sort(early);
  std::copy_n(early.begin(), early.size() / 2 - 1, times.begin());
  return times;
}

}  // namespace

Window time_left(const Fit& fit, const Rates& rates, const Clock& clock, const Options& options) {
  Random random(0);
  const double count = fit.effective_count;
  const double error = options.model_error * fit.inexactness;
  std::vector<double> by_law;
  std::vector<double> with_knee;
  for (const std::size_t index : systematic_sample(fit.probabilities, kDraws, 0.5)) {
    const Cell& cell = fit.cells[index];
    Law law = cell.law;
    law.pole *= std::exp(cell.pole_width * (random.uniform() - 0.5));
    law.log_rate += cell.scatter * random.student_t(count - 1) / std::sqrt(count - 1);
    double time = law.pole;
    double knee = kNever;
    double spread = error;
    if (options.limit && options.values_are_rates) {
      time = law.time_to_rate(*options.limit);
    } else if (options.limit) {
      // Given survival, the limit is still ahead.
      const double gain =
          std::abs(*options.limit - rates.latest + rates.latest_sd * random.normal()) / clock.span;
      law.log_rate += fit.offset;
      time = law.time_to_gain(gain);
      // The rates to come will scatter as those so far did.
      spread = std::hypot(error, cell.scatter / std::sqrt(std::max(count * time, 1.0)));
      // Damage that is going to turn does not go on slowing first.
      const double steady = gain / std::max(std::exp(law.log_rate), mean_rate(rates.points));
      const double chance = random.uniform();
      if (chance < options.knee && std::isfinite(steady)) {
        knee = time_with_knee(steady, chance / options.knee);
      }
    }
    if (law.pole > 0) time = hastened(time, error, random);
    const double scale = clock.span * std::exp(spread * random.normal());
    by_law.push_back(scale * time);
    with_knee.push_back(scale * std::min(time, knee));
  }
  const double horizon = options.horizon.value_or(kDefaultHorizon * clock.span);
  // A draw that overflowed is no number, and would upset the sorting.
  for (auto* times : {&by_law, &with_knee}) {
    std::ranges::replace_if(
        *times, [](double time) { return std::isnan(time); }, kNever);
  }
  return window_from_draws(with_early_half(std::move(by_law), std::move(with_knee)), horizon);
}

}  // namespace patina::growth
