#include "core/methods/hawkes/daily_profile.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace patina::hawkes {
namespace {

constexpr std::size_t kBins = DailyProfile::kBins;

std::size_t bin_of(double day) {
  return std::min(static_cast<std::size_t>((day - std::floor(day)) * kBins), kBins - 1);
}

DailyProfile::Bins with_mean_one(DailyProfile::Bins weights) {
  const double mean = std::reduce(weights.begin(), weights.end()) / kBins;
  for (double& weight : weights) weight /= mean;
  return weights;
}

// A von Mises kernel with a standard deviation of one hour.
DailyProfile::Bins one_hour_kernel() {
  constexpr double kTurn = 2 * std::numbers::pi;
  constexpr double kConcentration = (24 / kTurn) * (24 / kTurn);
  DailyProfile::Bins kernel{};
  for (std::size_t i = 0; i < kBins; ++i) {
    kernel[i] = std::exp(kConcentration * std::cos(kTurn * static_cast<double>(i) / kBins));
  }
  return with_mean_one(kernel);
}

}  // namespace

DailyProfile::DailyProfile() {
  weights_.fill(1);
  for (std::size_t i = 0; i < kBins; ++i) before_[i] = static_cast<double>(i) / kBins;
}

DailyProfile::DailyProfile(const Bins& weights, double day_length)
    : weights_(with_mean_one(weights)), day_length_(day_length) {
  for (std::size_t i = 1; i < kBins; ++i) before_[i] = before_[i - 1] + weights_[i - 1] / kBins;
}

double DailyProfile::at(double time) const {
  return weights_[bin_of(time / day_length_)];
}

double DailyProfile::integral(double from, double to) const {
  return integral_from_zero(to) - integral_from_zero(from);
}

double DailyProfile::peak() const {
  return std::ranges::max(weights_);
}

double DailyProfile::integral_from_zero(double time) const {
  const double day = time / day_length_;
  const double midnight = std::floor(day);
  const std::size_t bin = bin_of(day);
  const double into_bin = day - midnight - static_cast<double>(bin) / kBins;
  return (midnight + before_[bin] + weights_[bin] * into_bin) * day_length_;
}

void DailyDensity::add(double day) {
  static const DailyProfile::Bins kernel = one_hour_kernel();
  const std::size_t centre = bin_of(day);
  for (std::size_t i = 0; i < kBins; ++i) bins_[(centre + i) % kBins] += kernel[i];
}

DailyProfile DailyDensity::profile(const DailyProfile& prior, double prior_events,
                                   double day_length) const {
  DailyProfile::Bins weights = bins_;
  for (std::size_t i = 0; i < kBins; ++i) weights[i] += prior_events * prior.weights()[i];
  return DailyProfile(weights, day_length);
}

}  // namespace patina::hawkes
