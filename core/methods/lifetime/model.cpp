#include "core/methods/lifetime/model.h"

#include <algorithm>
#include <cmath>

#include "core/methods/numerics/distributions.h"

namespace patina::lifetime {

double Pace::paced(double days_old) const {
  if (trend == 1) return days_old;
  const double share = days_old / trend_days;
  return trend_days * (share < 1 ? std::pow(share, trend) : 1 + trend * (share - 1));
}

// Wallace's normal approximation to Student's t. A forecast takes thousands of these, and the
// incomplete beta function would cost ten times as much.
double Threshold::survival(double log_wear) const {
  const double t = (log_wear - location) / scale;
  const double z =
      (8 * degrees + 1) / (8 * degrees + 3) * std::sqrt(degrees * std::log(1 + t * t / degrees));
  return normal_cdf(t > 0 ? -z : z);
}

const Threshold& Thresholds::of(std::string_view coating) const {
  const auto found = by_coating.find(coating);
  return found == by_coating.end() ? pool : found->second;
}

double log_typical_days(double amount, const Pace& pace) {
  return std::log(amount / pace.rate + 0.5);
}

PerClock<double> clock_shares(const Model& model) {
  PerClock<double> shares{};
  double total = 0;
  for (const Rule& rule : model.rules) {
    for (const Clock clock : kClocks) {
      const double share = rule.weight * std::clamp(rule.exponents[clock], 0.0, 1.0);
      shares[clock] += share;
      total += share;
    }
  }
  for (double& share : shares) share = total > 0 ? share / total : 0;
  return shares;
}

}  // namespace patina::lifetime
