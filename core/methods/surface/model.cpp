#include "core/methods/surface/model.h"

#include <cmath>
#include <numbers>

#include "core/methods/numerics/distributions.h"

namespace patina::surface {
namespace {

double matern_correlation(double scaled_distance, double smoothness) {
  const double x = 2 * std::sqrt(smoothness) * scaled_distance;
  if (x > 500) return 0;  // The Bessel function is about to underflow.
  return std::cyl_bessel_k(smoothness, x) *
         std::exp(smoothness * std::log(x) - (smoothness - 1) * std::numbers::ln2 -
                  log_gamma(smoothness));
}

}  // namespace

std::string_view name_of(Family family) {
  return std::array{"exponential", "gaussian", "matern"}.at(static_cast<std::size_t>(family));
}

double Covariance::at(double distance) const {
  if (distance == 0) return sill + nugget;
  if (family == Family::exponential) return sill * std::exp(-distance / range);
  if (family == Family::gaussian) return sill * std::exp(-distance * distance / range);
  return sill * matern_correlation(distance / range, smoothness);
}

}  // namespace patina::surface
