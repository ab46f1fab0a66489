#include "core/methods/growth/linear.h"

#include <cmath>
#include <numbers>

#include <boost/math/special_functions/owens_t.hpp>

#include "core/methods/growth/regression.h"
#include "core/methods/numerics/minimize.h"

namespace patina::growth {
namespace {

// Owen's T(h, rise / h), with its limit where h is zero.
double owens_t(double h, double rise) {
  using Policy = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
  if (h == 0) return std::copysign(0.25, rise);
  return std::abs(h) > 30 ? 0 : boost::math::owens_t(h, rise / h, Policy());
}

}  // namespace

// The ratio is at most w where X − wY and Y differ in sign. That is two quadrants of a bivariate
// normal distribution, which Owen's T gives in closed form.
double ratio_cdf(double ratio, double mean_x, double sd_x, double mean_y, double sd_y) {
  const double sd = std::hypot(sd_x, ratio * sd_y);
  const double h = (mean_x - ratio * mean_y) / sd;
  const double k = mean_y / sd_y;
  const double rise_h = (k * sd_x * sd_x + ratio * sd_y * mean_x) / (sd * sd_x);
  const double opposite = (h < 0) != (k < 0) ? 1 : 0;
  return opposite + 2 * (owens_t(h, rise_h) + owens_t(k, mean_x / sd_x));
}

// Measured from the mean time, the line's height and its slope are independent.
std::optional<std::array<double, 5>> linear_failure_times(std::span<const Rate> rates) {
  Regression line;
  for (const Rate& rate : rates) line.add(rate.time, rates.front().value / rate.value);
  const double fall = -line.slope();
  if (!(fall > 0)) return std::nullopt;

  const double sd = std::sqrt(line.residual_squares(-fall) / (line.count - 2)) + 1e-9 * line.mean_y;
  const double sd_height = sd / std::sqrt(line.count);
  const double sd_fall = sd / std::sqrt(line.xx);
  const double crossing = line.mean_y / fall;
  std::array<double, 5> times{};
  for (std::size_t i = 0; i < times.size(); ++i) {
    // The tails are as heavy as Cauchy's, so the search is over an angle.
    const auto excess = [&](double angle) {
      return ratio_cdf(crossing * std::tan(angle), line.mean_y, sd_height, fall, sd_fall) -
             Window::kLevels[i];
    };
    const double edge = std::numbers::pi / 2 - 1e-9;
    const bool bracketed = excess(-edge) < 0 && excess(edge) > 0;
    if (!bracketed) return std::nullopt;
    times[i] = line.mean_x + crossing * std::tan(find_root(excess, -edge, edge));
  }
  return times;
}

}  // namespace patina::growth
