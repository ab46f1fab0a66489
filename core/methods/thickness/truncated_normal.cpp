#include "core/methods/thickness/truncated_normal.h"

#include <algorithm>
#include <cmath>

#include "core/methods/numerics/distributions.h"

namespace patina::thickness {
namespace {

constexpr double kOutOfReach = 7;  // Standard deviations, past which an end cuts off nothing.

}  // namespace

double TruncatedNormal::widest_scale(double mean, double ceiling) {
  return 5 * std::min(mean, ceiling - mean);
}

// Newton's method, with d mean / d location = variance / scale². The mean is convex in the location
// on the lower half and concave on the upper, so the steps close in from one side.
TruncatedNormal TruncatedNormal::with_mean(double mean, double scale, double ceiling) {
  TruncatedNormal result{.location = mean, .scale = scale, .ceiling = ceiling};
  for (int step = 0; step < 30; ++step) {
    const Moments now = result.moments();
    if (std::abs(mean - now.mean) < 1e-6 * now.sd) break;
    result.location += (mean - now.mean) * std::pow(scale / now.sd, 2);
  }
  return result;
}

TruncatedNormal::Moments TruncatedNormal::moments() const {
  const double a = -location / scale;
  const double b = (ceiling - location) / scale;
  if (a < -kOutOfReach && b > kOutOfReach) return {.mass = 1, .mean = location, .sd = scale};

  // Φ keeps its precision only in the lower tail.
  const double mass = a + b > 0 ? normal_cdf(-a) - normal_cdf(-b) : normal_cdf(b) - normal_cdf(a);
  const double at_a = std::exp(normal_log_pdf(a)) / mass;
  const double at_b = std::exp(normal_log_pdf(b)) / mass;
  const double shift = at_a - at_b;
  return {.mass = mass,
          .mean = location + scale * shift,
          .sd = scale * std::sqrt(1 + a * at_a - b * at_b - shift * shift)};
}

double TruncatedNormal::draw(Random& random) const {
  const double from = normal_cdf((location - ceiling) / scale);
  const double to = normal_cdf(location / scale);
  return location - scale * normal_quantile(std::lerp(from, to, random.uniform()));
}

}  // namespace patina::thickness
