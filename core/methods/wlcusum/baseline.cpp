#include "core/methods/wlcusum/baseline.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "core/methods/numerics/statistics.h"

namespace patina {
namespace {

constexpr double kPriorTails = 4;          // The weight of the prior's spread.
constexpr double kMostDegrees = 8;         // However long the baseline, odd tails happen.
constexpr std::ptrdiff_t kSureTails = 30;  // So many give the level as well as it need be known.
constexpr double kMadToSd = 1.4826;
constexpr double kOutlierSds = 3;
constexpr double kMostCorrelation = 0.7;

double square(double x) {
  return x * x;
}

double shrunk_variance(double sum_of_squares, double degrees, const WlcusumOptions& options) {
  return (sum_of_squares + kPriorTails * square(options.tail_sd)) / (degrees + kPriorTails);
}

// One bad fit must not blind the detector for months.
std::vector<double> winsorised(std::span<const double> log_taus, const WlcusumOptions& options) {
  std::vector<double> values(log_taus.begin(), log_taus.end());
  const double middle = median(values);
  std::vector<double> distances = values;
  for (double& distance : distances) distance = std::abs(distance - middle);
  const auto degrees = static_cast<double>(values.size() - 1);
  const double squares = degrees * square(kMadToSd * median(std::move(distances)));
  const double limit = kOutlierSds * std::sqrt(shrunk_variance(squares, degrees, options));
  for (double& value : values) value = std::clamp(value, middle - limit, middle + limit);
  return values;
}

}  // namespace

double Baseline::evidence(double log_tau, double rise) const {
  const double spread = degrees * square(scale);
  const double x = log_tau - centre;
  return (degrees + 1) / 2 * std::log((spread + square(x)) / (spread + square(x - rise))) /
         redundancy;
}

Baseline estimate_baseline(std::span<const double> sound, std::span<const double> suspect,
                           const WlcusumOptions& options) {
  const std::vector<double> values = winsorised(sound, options);
  const auto count = static_cast<double>(values.size());
  double centre = mean(values);
  const double tail_variance = shrunk_variance(variance(values) * (count - 1), count - 1, options);

  double lagged = 0;
  for (std::size_t i = 1; i < values.size(); ++i) {
    lagged += (values[i] - centre) * (values[i - 1] - centre);
  }
  const double correlation =
      std::clamp(lagged / (tail_variance * (count - 1 + kPriorTails)), 0.0, kMostCorrelation);

  // If the panel is sound, the suspect tails show its level too. Leaving them out would let a short
  // baseline that was low by chance add up to a failure. The window's are the rise being tested.
  const auto lacking =
      std::min(std::ssize(suspect) - options.window, kSureTails - std::ssize(sound));
  const auto older = suspect.first(static_cast<std::size_t>(std::max<std::ptrdiff_t>(lacking, 0)));
  const double all = count + static_cast<double>(older.size());
  centre = std::accumulate(older.begin(), older.end(), centre * count) / all;

  double centre_variance = tail_variance / all;
  if (options.typical_tau_h) {
    const double pull = centre_variance / (centre_variance + square(options.panel_sd));
    centre += pull * (std::log(*options.typical_tau_h) - centre);
    centre_variance *= 1 - pull;
  }
  return {.centre = centre,
          .scale = std::sqrt(tail_variance + centre_variance),
          .degrees = std::min(count - 1 + kPriorTails, kMostDegrees),
          .redundancy = (1 + correlation) / (1 - correlation)};
}

}  // namespace patina
