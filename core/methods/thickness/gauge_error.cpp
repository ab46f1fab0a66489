#include "core/methods/thickness/gauge_error.h"

#include <cmath>
#include <vector>

#include <fmt/core.h>

#include "core/methods/numerics/minimize.h"
#include "core/methods/numerics/statistics.h"

namespace patina::thickness {
namespace {

constexpr std::size_t kFewestPoints = 8;
constexpr double kLargestExponent = 2;
constexpr double kLeastSpreadOfLogDepth = 0.1;

// Poisson quasi-likelihood, which fits the mean error and, unlike a line through logarithms, takes
// errors of zero. At the best exponent, error and curve weigh the log depths alike.
double best_exponent(std::span<const double> log_depths, std::span<const double> errors) {
  const double mean_error = mean(errors);
  const auto imbalance = [&](double exponent) {
    double by_error = 0;
    double by_curve = 0;
    double curve = 0;
    for (std::size_t i = 0; i < errors.size(); ++i) {
      const double power = std::exp(exponent * log_depths[i]);
      by_error += errors[i] * log_depths[i];
      by_curve += power * log_depths[i];
      curve += power;
    }
    return by_curve / curve - by_error / (mean_error * static_cast<double>(errors.size()));
  };
  if (imbalance(0) >= 0) return 0;
  if (imbalance(kLargestExponent) <= 0) return kLargestExponent;
  return find_root(imbalance, 0, kLargestExponent);
}

}  // namespace

double GaugeError::corrected(double depth) const {
  return depth + scale * std::pow(depth, exponent);
}

double GaugeError::stretch(double depth) const {
  return 1 + scale * exponent * std::pow(depth, exponent - 1);
}

GaugeFit fit_gauge_error(std::span<const TwoSided> points) {
  std::vector<double> log_depths;
  std::vector<double> errors;
  for (const auto& [first, second] : points) {
    const double depth = (first + second) / 2;
    if (!(depth > 0)) continue;
    log_depths.push_back(std::log(depth));
    errors.push_back(std::abs(first - second));
  }
  if (errors.size() < kFewestPoints) {
    return {.reason = fmt::format(
                "refitting the gauge error needs {} corroded points read from both sides, not {}",
                kFewestPoints, errors.size())};
  }

  GaugeFit fit{.usable = true, .exponent = GaugeError().exponent};
  if (mean(errors) > 0 && std::sqrt(variance(log_depths)) >= kLeastSpreadOfLogDepth) {
    fit.exponent = best_exponent(log_depths, errors);
  }
  std::vector<double> powers = log_depths;
  for (double& power : powers) power = std::exp(fit.exponent * power);
  fit.scale = mean(errors) / mean(powers);
  return fit;
}

}  // namespace patina::thickness
