#include "core/methods/numerics/knee.h"

#include <array>
#include <cmath>

#include "core/methods/numerics/distributions.h"
#include "core/methods/numerics/minimize.h"

namespace patina {
namespace {

// Past a knee, the rate grows by a factor of e in this share of the age at which the knee came.
constexpr double kKneeSharpness = 0.1;
constexpr std::size_t kOnsets = 16;

// The log-normal distribution through a median and one earlier quantile, `z` deviations from it.
struct EarlyHalf {
  double median = 0;
  double early = 0;
  double z = 0;

  double cdf(double time) const {
    return normal_cdf(z * std::log(time / median) / std::log(early / median));
  }
};

}  // namespace

double time_with_knee(double steady, double onset) {
  const double before = onset * steady;
  const double folding = kKneeSharpness * (1 + before);
  return before + folding * std::log1p((steady - before) / folding);
}

Window allow_for_knee(Window window, double age, double chance) {
  const double median = window.median() / age;
  if (!(chance > 0) || !std::isfinite(median)) return window;
  for (std::size_t i = 0; Window::kLevels[i] < 0.5; ++i) {
    const EarlyHalf steady{median, window.quantiles[i] / age, normal_quantile(Window::kLevels[i])};
    if (!(steady.early > 0 && steady.early < median)) continue;
    std::array<EarlyHalf, kOnsets> knees;
    for (std::size_t k = 0; k < kOnsets; ++k) {
      const double onset = (static_cast<double>(k) + 0.5) / kOnsets;
      knees[k] = {time_with_knee(median, onset), time_with_knee(steady.early, onset), steady.z};
    }
    const auto excess = [&](double time) {
      double reached = (1 - chance) * steady.cdf(time);
      for (const EarlyHalf& knee : knees) reached += chance / kOnsets * knee.cdf(time);
      return reached - Window::kLevels[i];
    };
    if (excess(steady.early) > 0 && excess(knees.front().early) < 0) {
      window.quantiles[i] = age * find_root(excess, knees.front().early, steady.early);
    }
  }
  return window;
}

}  // namespace patina
