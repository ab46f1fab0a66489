#include "core/methods/surface/diagnostics.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "core/methods/numerics/distributions.h"
#include "core/methods/surface/estimator.h"

namespace patina::surface {
namespace {

constexpr int kLongestLag = 10;  // In cells.

// Sums over pairs of cells that are about equally far apart.
struct Pairs {
  double count = 0;
  double distance = 0;
  double root_difference = 0;
  double semivariance = 0;
};

void add_pairs(const Estimator& estimator, Index lag_x, Index lag_y, Pairs& pairs) {
  const Series& series = estimator.series();
  const Grid& grid = series.grid;
  const Matrix& residuals = estimator.residuals();
  const double before = pairs.count;
  for (Index step = 0; step < residuals.cols(); ++step) {
    for (Index y = 0; y + lag_y < grid.height; ++y) {
      for (Index x = std::max<Index>(0, -lag_x); std::max(x, x + lag_x) < grid.width; ++x) {
        const Index from = y * grid.width + x;
        const Index to = from + lag_y * grid.width + lag_x;
        if (!series.measured(from, step) || !series.measured(to, step)) continue;
        pairs.root_difference += std::sqrt(std::abs(residuals(from, step) - residuals(to, step)));
        ++pairs.count;
      }
    }
  }
  const double distance =
      std::hypot(static_cast<double>(lag_x) * grid.dx, static_cast<double>(lag_y) * grid.dy);
  pairs.distance += (pairs.count - before) * distance;
  pairs.semivariance +=
      (pairs.count - before) * estimator.model().covariance.semivariance(distance);
}

// Cressie and Hawkins' estimator. Equation 36 multiplies by the correction that it must divide by.
std::vector<Diagnostics::Lag> variogram_of(const Estimator& estimator) {
  const Grid& grid = estimator.series().grid;
  const int reach_x = std::min(grid.width / 2, kLongestLag);
  const int reach_y = std::min(grid.height / 2, kLongestLag);
  std::map<double, Pairs> bins;
  for (int y = 0; y <= reach_y; ++y) {
    for (int x = y == 0 ? 1 : -reach_x; x <= reach_x; ++x) {
      const double cells = std::hypot(x * grid.dx, y * grid.dy) / grid.cell_size();
      if (cells <= kLongestLag) add_pairs(estimator, x, y, bins[std::round(2 * cells)]);
    }
  }

  std::vector<Diagnostics::Lag> lags;
  for (const auto& [bin, pairs] : bins) {
    if (pairs.count == 0) continue;
    const double observed =
        std::pow(pairs.root_difference / pairs.count, 4) / (0.914 + 0.988 / pairs.count);
    lags.push_back({pairs.distance / pairs.count, observed, pairs.semivariance / pairs.count});
  }
  return lags;
}

void check_chi_square(const Estimator& estimator, Diagnostics& diagnostics) {
  struct Step {
    double level = 0;
    double statistic = 0;
    double cells = 0;

    auto operator<=>(const Step&) const = default;
  };
  const Model model = estimator.model();
  const Matrix white = estimator.white_residuals(model.propagation);
  std::vector<Step> steps;
  for (Index i = 0; i < white.cols(); ++i) {
    const double statistic = white.col(i).squaredNorm() / model.covariance.sill;
    const double cells = estimator.series().counts[i];
    steps.push_back({chi_squared_cdf(statistic, cells), statistic, cells});
  }
  std::sort(steps.begin(), steps.end());

  const auto count = static_cast<double>(steps.size());
  for (double rank = 0.5; const Step& step : steps) {
    diagnostics.chi_square.push_back({chi_squared_quantile(rank++ / count, step.cells) / step.cells,
                                      step.statistic / step.cells});
  }
  const double tail = std::min(steps.front().level, 1 - steps.back().level);
  diagnostics.chi_square_p = std::min(1.0, 2 * count * tail);
}

// Neighbours move together, so about 1 cell in Σρ(lag)² counts as independent.
double cells_that_count_as_one(const Grid& grid, const Covariance& covariance) {
  double sum = 0;
  for (int y = 1 - grid.height; y < grid.height; ++y) {
    for (int x = 1 - grid.width; x < grid.width; ++x) {
      const double correlation =
          covariance.at(std::hypot(x * grid.dx, y * grid.dy)) / covariance.at(0);
      sum += correlation * correlation * (grid.width - std::abs(x)) * (grid.height - std::abs(y));
    }
  }
  return sum / static_cast<double>(grid.cells());
}

void check_persistence(const Estimator& estimator, Diagnostics& diagnostics) {
  const Series& series = estimator.series();
  const Matrix& residuals = estimator.residuals();
  double pairs = 0;
  double products = 0;
  double squares = 0;
  for (Index step = 1; step < residuals.cols(); ++step) {
    for (Index cell = 0; cell < residuals.rows(); ++cell) {
      if (!series.measured(cell, step) || !series.measured(cell, step - 1)) continue;
      ++pairs;
      products += residuals(cell, step) * residuals(cell, step - 1);
      squares += (std::pow(residuals(cell, step), 2) + std::pow(residuals(cell, step - 1), 2)) / 2;
    }
  }
  if (squares == 0) return;
  const double independent =
      pairs / cells_that_count_as_one(series.grid, estimator.model().covariance);
  diagnostics.persistence = products / squares;
  diagnostics.persistence_p =
      2 * normal_cdf(-std::abs(diagnostics.persistence) * std::sqrt(independent));
}

}  // namespace

Diagnostics diagnose(const Estimator& estimator) {
  Diagnostics diagnostics{.variogram = variogram_of(estimator)};
  double squares = 0;
  for (const Diagnostics::Lag& lag : diagnostics.variogram) {
    squares += std::pow(lag.observed / lag.fitted - 1, 2) /
               static_cast<double>(diagnostics.variogram.size());
  }
  diagnostics.variogram_error = std::sqrt(squares);
  check_chi_square(estimator, diagnostics);
  check_persistence(estimator, diagnostics);
  return diagnostics;
}

}  // namespace patina::surface
