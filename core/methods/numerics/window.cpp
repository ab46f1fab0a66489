#include "core/methods/numerics/window.h"

#include <algorithm>

#include "core/methods/numerics/statistics.h"

namespace patina {

Window window_from_draws(std::vector<double> times, double horizon) {
  Window window;
  if (times.empty()) return window;

  std::size_t beyond = 0;
  for (double& time : times) {
    if (time <= horizon) continue;
    time = kNever;
    ++beyond;
  }
  std::ranges::sort(times);
  window.p_beyond_horizon = static_cast<double>(beyond) / static_cast<double>(times.size());
  for (std::size_t i = 0; i < Window::kLevels.size(); ++i) {
    window.quantiles[i] = quantile_of_sorted(times, Window::kLevels[i]);
  }
  return window;
}

double interval_score(double low, double high, double coverage, double outcome) {
  const double miss = std::max({low - outcome, outcome - high, 0.0});
  return high - low + 2 / (1 - coverage) * miss;
}

}  // namespace patina
