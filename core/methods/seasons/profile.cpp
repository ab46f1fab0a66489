#include "core/methods/seasons/profile.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "core/methods/numerics/reversion.h"

namespace patina::seasons {
namespace {

// With this memory a year's mean keeps three quarters of the anomaly's standard deviation.
constexpr double kAnomalyDays = 180;
constexpr double kRadiansPerDay = 2 * std::numbers::pi / kYear;

// What averaging over `days` leaves of a wave with this many cycles in a year.
double damping(double cycles, double days) {
  const double angle = cycles * kRadiansPerDay * days / 2;
  return angle < 1e-6 ? 1 : std::sin(angle) / angle;
}

// The mean over `days` of an anomaly that starts at one.
double carried(double days) {
  const double x = days / kAnomalyDays;
  return x < 1e-9 ? 1 : -std::expm1(-x) / x;
}

}  // namespace

double Profile::amplitude() const {
  return std::sqrt(std::inner_product(harmonics.begin(), harmonics.end(), harmonics.begin(), 0.0) /
                   2);
}

Monthly days_by_month(Span span) {
  Monthly days{};
  const double rest = std::fmod(span.days, kYear);
  days.fill((span.days - rest) / kMonths);
  const double start = span.from - kYear * std::floor(span.from / kYear);
  for (std::size_t month = 0; month < 2 * kMonths; ++month) {
    const double opens = static_cast<double>(month) * kMonth;
    if (opens >= start + rest) break;
    if (start - opens >= kMonth) continue;
    days[month % kMonths] +=
        std::clamp(start + rest - opens, 0.0, kMonth) - std::clamp(start - opens, 0.0, kMonth);
  }
  return days;
}

Harmonics mean_harmonics(Span span) {
  const double angle = kRadiansPerDay * (span.from + span.days / 2);
  const double cosine = std::cos(angle);
  const double sine = std::sin(angle);
  const double yearly = damping(1, span.days);
  const double half_yearly = damping(2, span.days);
  return {yearly * cosine, yearly * sine, half_yearly * (cosine * cosine - sine * sine),
          half_yearly * 2 * sine * cosine};
}

// The mean of exp(a·cos) is the Bessel function I₀(a), and √(a² + 4) − 2 is within 0.04 of its
// logarithm up to a = 3. Here a is the amplitude that averaging over the span hides.
double log_excess(const Harmonics& coefficients, double days) {
  const auto hidden = [days](double cycles, double cosine, double sine) {
    const double left = damping(cycles, days);
    return (cosine * cosine + sine * sine) * (1 - left * left);
  };
  return std::sqrt(4 + hidden(1, coefficients[0], coefficients[1]) +
                   hidden(2, coefficients[2], coefficients[3])) -
         2;
}

double anomaly_variance(double days) {
  return variance_of_mean(days / kAnomalyDays);
}

double anomaly_covariance(double days_before, double days_after) {
  return carried(days_before) * carried(days_after);
}

double anomaly_correlation(double days_apart) {
  return std::exp(-days_apart / kAnomalyDays);
}

}  // namespace patina::seasons
