#include "core/methods/lifetime/wear.h"

#include <numeric>

namespace patina::lifetime {
namespace {

// Points with a standard normal's weights and variance. They are evenly spaced, because
// Gauss–Hermite's wider gaps would show as steps under a narrow threshold.
constexpr std::array<double, Wear::kPaths> kDeviations = {-2.488, -1.659, -0.829, 0,
                                                          0.829,  1.659,  2.488};
constexpr std::array<double, Wear::kPaths> kWeights = {0.015, 0.084, 0.235, 0.332,
                                                       0.235, 0.084, 0.015};

double dot(const PerClock<double>& exponents, const PerClock<double>& logs) {
  return std::inner_product(exponents.begin(), exponents.end(), logs.begin(), 0.0);
}

}  // namespace

Wear::Wear(const PerClock<Pace>& paces, const Outlooks& outlooks, double days_ahead,
           const PerClock<bool>& needed, Future future) {
  for (const Clock clock : kClocks) {
    if (!needed[clock]) continue;
    Outlook::Amount amount = outlooks[clock].after(days_ahead);
    if (future == Future::typical) amount.coming.log_sd = 0;
    for (std::size_t path = 0; path < kPaths; ++path) {
      logs_[path][clock] = path > 0 && amount.certain()
                               ? logs_[0][clock]
                               : log_typical_days(amount.at(kDeviations[path]), paces[clock]);
    }
  }
}

double Wear::log_median(const PerClock<double>& exponents) const {
  return dot(exponents, logs_[kPaths / 2]);
}

double Wear::survival(const PerClock<double>& exponents, const Threshold& threshold) const {
  if (dot(exponents, logs_.front()) == dot(exponents, logs_.back())) {
    return threshold.survival(log_median(exponents));
  }
  double sum = 0;
  for (std::size_t path = 0; path < kPaths; ++path) {
    sum += kWeights[path] * threshold.survival(dot(exponents, logs_[path]));
  }
  return sum;
}

}  // namespace patina::lifetime
