#include "core/methods/numerics/distributions.h"

#include <cmath>
#include <numbers>

#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>

namespace patina {
namespace {

namespace math = boost::math;

// Plain doubles, because long double differs between x86-64 and ARM. Out of range gives NaN or
// infinity, as <cmath> does.
using Policy = math::policies::policy<math::policies::promote_double<false>,
                                      math::policies::domain_error<math::policies::ignore_error>,
                                      math::policies::overflow_error<math::policies::ignore_error>>;

}  // namespace

double normal_cdf(double z) {
  return 0.5 * std::erfc(-z / std::numbers::sqrt2);
}

double normal_log_cdf(double z) {
  if (z > -30) return std::log(normal_cdf(z));
  // erfc is about to underflow, and Mills' ratio has converged.
  const double inverse_square = 1 / (z * z);
  return normal_log_pdf(z) - std::log(-z) + std::log1p(inverse_square * (3 * inverse_square - 1));
}

double normal_log_pdf(double z) {
  return -0.5 * z * z - math::constants::log_root_two_pi<double>();
}

double normal_quantile(double level) {
  return quantile(math::normal_distribution<double, Policy>(), level);
}

double student_t_cdf(double t, double degrees) {
  return cdf(math::students_t_distribution<double, Policy>(degrees), t);
}

double student_t_quantile(double level, double degrees) {
  return quantile(math::students_t_distribution<double, Policy>(degrees), level);
}

double chi_squared_cdf(double x, double degrees) {
  return cdf(math::chi_squared_distribution<double, Policy>(degrees), x);
}

double chi_squared_quantile(double level, double degrees) {
  return quantile(math::chi_squared_distribution<double, Policy>(degrees), level);
}

double log_gamma(double x) {
  return math::lgamma(x, Policy());
}

}  // namespace patina
