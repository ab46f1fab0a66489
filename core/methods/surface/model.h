#pragma once

// Liu, Yeo and Kalagnanam, "A Statistical Modeling Approach for Spatio-Temporal Degradation Data".
// Over one scan interval, what was there propagates and more is generated (Equations 3 to 5):
//
//   Y(t) = K * Y(t − 1) + Xβ + ε,   ε a Gaussian field, independent from one interval to the next.
//
// Lengths are in the grid's units, and rates are for one interval.

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

namespace patina::surface {

// K is a Gaussian kernel centred on the velocity, that sums to exp(−decay).
struct Propagation {
  double decay = 0;
  double velocity_x = 0;
  double velocity_y = 0;
  double spread_along = 0;  // Variances, along the velocity and across it.
  double spread_across = 0;
};
inline constexpr int kPropagationParameters = 5;

enum class Family : std::uint8_t { exponential, gaussian, matern };
inline constexpr std::array kFamilies = {Family::exponential, Family::gaussian, Family::matern};
std::string_view name_of(Family family);

// The covariance of ε: Equations 33 to 35, plus a nugget, without which the Gaussian is singular.
struct Covariance {
  Family family = Family::gaussian;
  double sill = 0;
  double range = 0;       // A length; but its square for the Gaussian, as in the paper.
  double smoothness = 0;  // Of the Matérn.
  double nugget = 0;

  double at(double distance) const;
  double semivariance(double distance) const { return at(0) - at(distance); }
};

struct Model {
  Propagation propagation;
  Covariance covariance;
  std::vector<double> beta;
};

}  // namespace patina::surface
