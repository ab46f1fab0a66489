#pragma once

// Boost.Math behind plain functions, so that it is compiled once.

namespace patina {

double normal_cdf(double z);
double normal_log_cdf(double z);  // Accurate far into the lower tail.
double normal_log_pdf(double z);
double normal_quantile(double level);
double student_t_cdf(double t, double degrees);
double student_t_quantile(double level, double degrees);
double chi_squared_cdf(double x, double degrees);
double chi_squared_quantile(double level, double degrees);
double log_gamma(double x);  // std::lgamma writes a global, so threads cannot share it.

}  // namespace patina
