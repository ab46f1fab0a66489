#include "core/methods/surface/noise.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/methods/numerics/distributions.h"
#include "core/methods/surface/whitener.h"

namespace patina::surface {
namespace {

constexpr int kLongestExactLine = 512;

// R with R·R = exp(−d²/range) between cells in a line.
Matrix line_root(int cells, double spacing, double range) {
  return root(gaussian_line_spectrum(std::min(cells, kLongestExactLine), spacing, range));
}

Matrix standard_normals(Index rows, Index columns, Random& random) {
  Matrix result(rows, columns);
  for (Index i = 0; i < result.size(); ++i) result(i) = random.normal();
  return result;
}

}  // namespace

Noise::Noise(const Grid& grid, const Covariance& covariance)
    : grid_(grid), white_variance_(covariance.nugget) {
  if (covariance.family == Family::gaussian) {
    add_gaussian(covariance.sill, covariance.range);
  } else if (covariance.family == Family::exponential) {
    white_variance_ += add_matern(covariance.sill, std::numbers::sqrt2 * covariance.range, 0.5);
  } else {
    white_variance_ += add_matern(covariance.sill, covariance.range, covariance.smoothness);
  }
}

void Noise::add_gaussian(double variance, double range) {
  components_.push_back({std::sqrt(variance) * line_root(grid_.width, grid_.dx, range),
                         line_root(grid_.height, grid_.dy, range)});
}

// The trapezoid rule in log G, from the longest range down. Gives the variance that is left, in
// ranges too short to reach the next cell.
double Noise::add_matern(double sill, double range, double smoothness) {
  const double shortest = 0.1 * std::pow(std::min(grid_.dx, grid_.dy), 2);
  const double step = 1 / std::sqrt(smoothness + 0.5);
  const double longest = std::log(smoothness + 4 * std::sqrt(smoothness) + 5);
  double left = 1;
  for (int i = 0; left > 1e-5 && i < 40; ++i) {
    const double log_g = longest - i * step;
    const double squared_range = range * range * std::exp(log_g) / smoothness;
    if (squared_range < shortest) break;
    const double share =
        step * std::exp(smoothness * log_g - std::exp(log_g) - log_gamma(smoothness));
    add_gaussian(sill * share, squared_range);
    left -= share;
  }
  return sill * std::max(left, 0.0);
}

// A strip too long for one root is drawn in independent lengths.
Vector Noise::draw(Random& random) const {
  Matrix field = std::sqrt(white_variance_) * standard_normals(grid_.width, grid_.height, random);
  for (const auto& [left, right] : components_) {
    for (Index x = 0; x < field.rows(); x += left.rows()) {
      for (Index y = 0; y < field.cols(); y += right.cols()) {
        const Matrix piece =
            product(product(left, standard_normals(left.cols(), right.rows(), random)), right);
        const Index width = std::min(piece.rows(), field.rows() - x);
        const Index height = std::min(piece.cols(), field.cols() - y);
        field.block(x, y, width, height) += piece.topLeftCorner(width, height);
      }
    }
  }
  return Eigen::Map<const Vector>(field.data(), field.size());
}

}  // namespace patina::surface
