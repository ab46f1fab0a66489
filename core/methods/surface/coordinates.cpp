#include "core/methods/surface/coordinates.h"

#include <algorithm>
#include <cmath>

namespace patina::surface {
namespace {

// The paper has decay above zero. Corrosion that feeds on itself does not, and a bound at zero
// would make such a window late.
constexpr double kLeastDecay = -1;
constexpr double kMostDecay = 8;
// In cells². The narrowest kernel moves nothing into the next cell.
constexpr double kLeastSpread = 0.02;
constexpr double kMostSpread = 36;

constexpr double kShortestLength = 0.2;  // In cells.
constexpr double kLongestLength = 20;    // In diagonals of the grid.
constexpr double kLeastNugget = 1e-8;    // Keeps the covariance factorable in double precision.
constexpr double kMostNugget = 1e3;
constexpr double kRoughest = 0.1;
constexpr double kSmoothest = 10;  // Beyond it the Matérn is as good as Gaussian.

double fastest(int cells) {
  return cells == 1 ? 0 : cells / 2.0;
}

}  // namespace

Coordinates coordinates_of(const Grid& grid, const Propagation& propagation) {
  const double area = std::pow(grid.cell_size(), 2);
  const double narrowest = std::log(kLeastSpread);
  const double widest = std::log(kMostSpread);
  return {
      .x = {propagation.decay, propagation.velocity_x / grid.dx, propagation.velocity_y / grid.dy,
            std::log(propagation.spread_along / area), std::log(propagation.spread_across / area)},
      .lower = {kLeastDecay, -fastest(grid.width), -fastest(grid.height), narrowest, narrowest},
      .upper = {kMostDecay, fastest(grid.width), fastest(grid.height), widest, widest}};
}

Propagation propagation_at(const Grid& grid, std::span<const double> x) {
  const double area = std::pow(grid.cell_size(), 2);
  return {.decay = x[0],
          .velocity_x = x[1] * grid.dx,
          .velocity_y = x[2] * grid.dy,
          .spread_along = std::exp(x[3]) * area,
          .spread_across = std::exp(x[4]) * area};
}

Coordinates coordinates_of(const Grid& grid, const Covariance& covariance) {
  const double length =
      covariance.family == Family::gaussian ? std::sqrt(covariance.range) : covariance.range;
  Coordinates result{
      .x = {std::log(length / grid.cell_size()), std::log(covariance.nugget / covariance.sill)},
      .lower = {std::log(kShortestLength), std::log(kLeastNugget)},
      .upper = {std::log(kLongestLength * std::hypot(grid.width, grid.height)),
                std::log(kMostNugget)}};
  if (covariance.family == Family::matern) {
    result.x.push_back(std::log(covariance.smoothness));
    result.lower.push_back(std::log(kRoughest));
    result.upper.push_back(std::log(kSmoothest));
  }
  return result;
}

Covariance shape_at(const Grid& grid, Family family, std::span<const double> x) {
  const double length = std::exp(x[0]) * grid.cell_size();
  return {.family = family,
          .sill = 1,
          .range = family == Family::gaussian ? length * length : length,
          .smoothness = family == Family::matern ? std::exp(x[2]) : 0,
          .nugget = std::exp(x[1])};
}

}  // namespace patina::surface
