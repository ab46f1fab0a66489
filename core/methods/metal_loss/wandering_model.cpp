#include "core/methods/metal_loss/wandering_model.h"

#include <algorithm>
#include <cmath>

#include "core/methods/numerics/reversion.h"

namespace patina::metal_loss {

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

Transition::Transition(const WanderingOptions& options, const Stretch& stretch, double age)
    : days(stretch.days),
      log_days(std::log(days)),
      drift_variance(options.drift * options.drift * days / kYear),
      weather(days, options.weather_days),
      anomaly(days, options.anomaly_days) {
  effect[kLevel] = 1;
  effect[kBeta] = stretch.coldness;
  // The age that stands for the stretch is the one that is exact both for n = 1 and for n = ½.
  effect[kSlowing] = 2 * std::log((std::sqrt(age) + std::sqrt(age + days)) / 2);
  effect[kWeather] = weather.carried;
  effect[kAnomaly] = anomaly.carried;
  std::ranges::copy(seasons::mean_harmonics({stretch.from, days}), effect.begin() + kSeason);
}

double Transition::offset(const Variability& variability, const Vector& parts) const {
  seasons::Harmonics coefficients{};
  std::copy(parts.begin() + kSeason, parts.end(), coefficients.begin());
  return log_days + seasons::log_excess(coefficients, days) +
         (std::pow(variability.volatility, 2) * weather.hidden +
          std::pow(variability.anomaly_sd, 2) * anomaly.hidden) /
             2;
}

double Transition::scatter(const Variability& variability, bool with_bursts) const {
  const auto fourth = [](double sd) { return sd * sd * sd * sd; };
  return (with_bursts ? variability.burstiness * variability.burstiness / days : 0) +
         fourth(variability.volatility) * weather.lumpiness +
         fourth(variability.anomaly_sd) * anomaly.lumpiness;
}

}  // namespace patina::metal_loss
