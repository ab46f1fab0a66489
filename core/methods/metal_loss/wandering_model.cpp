#include "core/methods/metal_loss/wandering_model.h"

#include <algorithm>
#include <cmath>

namespace patina::metal_loss {
namespace {

// The variance of a unit process's mean over x of its memories.
double variance_of_mean(double x) {
  return x < 1e-4 ? 1 - x / 3 : 2 * (x + std::expm1(-x)) / (x * x);
}

}  // namespace

Reversion::Reversion(double days, double memory) {
  const double x = days / memory;
  const double forgotten = -std::expm1(-x);
  const double kept = variance_of_mean(x);
  decay = 1 - forgotten;
  carried = forgotten / x;
  end_variance = forgotten * (1 + decay);
  mean_variance = std::max(kept - carried * carried, 0.0);
  covariance = carried * forgotten;
  hidden = 1 - kept;
  lumpiness = std::max(variance_of_mean(2 * x) - kept * kept, 0.0) / 2;
}

// The age that stands for the stretch is the one that is exact both for n = 1 and for n = ½.
Transition::Transition(const WanderingOptions& options, const Stretch& stretch, double age)
    : days(stretch.days),
      log_days(std::log(days)),
      log_age(2 * std::log((std::sqrt(age) + std::sqrt(age + days)) / 2)),
      drift_variance(options.drift * options.drift * days / kYear),
      weather(days, options.weather_days),
      season(days, options.season_days) {}

}  // namespace patina::metal_loss
