#include "core/methods/thickness/marginal.h"

#include <algorithm>
#include <cmath>

#include "core/methods/numerics/distributions.h"
#include "core/methods/numerics/minimize.h"

namespace patina::thickness {
namespace {

constexpr double kNegligibleShare = 1e-10;

// ∫Φ up to z.
double integrated_normal_cdf(double z) {
  return z * normal_cdf(z) + std::exp(normal_log_pdf(z));
}

double share_below(const Marginal::Slab& slab, double error_sd, double x) {
  const double width = slab.high - slab.low;
  if (error_sd == 0) {
    return x >= slab.high ? 1 : (x <= slab.low ? 0 : (x - slab.low) / width);
  }
  const double z = (x - slab.low) / error_sd;
  const double span = width / error_sd;
  if (span < 1e-3) return normal_cdf(z - span / 2);
  return (integrated_normal_cdf(z) - integrated_normal_cdf(z - span)) / span;
}

}  // namespace

Marginal::Marginal(const std::vector<Slab>& slabs, double ceiling, double error_sd)
    : ceiling_(ceiling), error_sd_(error_sd) {
  double total = 0;
  for (const Slab& slab : slabs) total += slab.weight;
  for (const Slab& slab : slabs) {
    const double share = slab.weight / total;
    if (share > kNegligibleShare) slabs_.push_back({slab.low, slab.high, share});
  }
}

double Marginal::cdf(double x) const {
  if (x < 0) return 0;
  if (x >= ceiling_) return 1;
  double sum = 0;
  for (const Slab& slab : slabs_) sum += slab.weight * share_below(slab, error_sd_, x);
  return std::clamp(sum, 0.0, 1.0);
}

double Marginal::quantile(double level) const {
  if (cdf(0) >= level) return 0;
  return find_root([&](double x) { return cdf(x) - level; }, 0, ceiling_);
}

Estimate Marginal::estimate() const {
  return {.value = quantile(0.5), .low = quantile(0.025), .high = quantile(0.975)};
}

double Marginal::mean() const {
  double sum = 0;
  for (const Slab& slab : slabs_) sum += slab.weight * (slab.low + slab.high) / 2;
  return sum;
}

double Marginal::sd() const {
  const double centre = mean();
  double sum = error_sd_ * error_sd_;
  for (const auto& [low, high, weight] : slabs_) {
    sum += weight * (std::pow((low + high) / 2 - centre, 2) + std::pow(high - low, 2) / 12);
  }
  return std::sqrt(sum);
}

double Marginal::draw(Random& random) const {
  double level = random.uniform();
  auto slab = slabs_.begin();
  for (; slab + 1 != slabs_.end() && level > slab->weight; ++slab) level -= slab->weight;
  const double value = std::lerp(slab->low, slab->high, random.uniform());
  return std::clamp(value + error_sd_ * random.normal(), 0.0, ceiling_);
}

}  // namespace patina::thickness
