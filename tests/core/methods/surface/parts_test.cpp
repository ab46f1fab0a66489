// Each fast piece against a plain, dense version of the same thing.

#include <cmath>

#include <gtest/gtest.h>

#include "core/methods/surface/kernel.h"
#include "core/methods/surface/noise.h"
#include "core/methods/surface/transition.h"
#include "core/methods/surface/whitener.h"
#include "tools/bench/surface/study.h"

namespace patina::surface {
namespace {

constexpr Grid kOblong{7, 5, 0.8, 1.3};
constexpr std::array<Covariance, 3> kCovariances = {{{Family::exponential, 2, 3, 0, 0.05},
                                                     {Family::gaussian, 2, 5, 0, 0.05},
                                                     {Family::matern, 2, 3, 1.5, 0.05}}};

double distance_between(const Grid& grid, Index from, Index to) {
  const auto column = [&](Index cell) { return static_cast<int>(cell % grid.width); };
  const auto row = [&](Index cell) { return static_cast<int>(cell / grid.width); };
  return std::hypot(grid.x(column(from)) - grid.x(column(to)), grid.y(row(from)) - grid.y(row(to)));
}

Matrix dense(const Grid& grid, const Covariance& covariance, const std::vector<Index>& rows,
             const std::vector<Index>& columns) {
  Matrix result(rows.size(), columns.size());
  for (Index i = 0; i < result.rows(); ++i) {
    for (Index j = 0; j < result.cols(); ++j) {
      result(i, j) = covariance.at(distance_between(grid, rows[i], columns[j]));
    }
  }
  return result;
}

void expect_exact(const Whitener& whitener, const Series& series, const Covariance& covariance) {
  const Matrix fields = interpolated(series).rightCols(series.step_count());
  const Matrix white = whitener.whiten(fields);
  double log_determinant = 0;
  for (Index step = 0; step < series.step_count(); ++step) {
    std::vector<Index> seen;
    std::vector<Index> unseen;
    for (Index cell = 0; cell < fields.rows(); ++cell) {
      (series.measured(cell, step) ? seen : unseen).push_back(cell);
    }
    Vector field = fields.col(step);
    const Matrix lower = *cholesky(dense(series.grid, covariance, seen, seen));
    const Matrix expected = solve_lower(lower, field(seen));
    log_determinant += 2 * lower.diagonal().array().log().sum();
    EXPECT_NEAR(white.col(step).squaredNorm(), expected.squaredNorm(), 1e-9);

    whitener.krige(step, field);
    const Matrix kriged = product(dense(series.grid, covariance, unseen, seen),
                                  solve_lower_transposed(lower, expected));
    for (Index i = 0; i < kriged.size(); ++i) EXPECT_NEAR(field[unseen[i]], kriged(i), 1e-9);
  }
  EXPECT_NEAR(whitener.log_determinant(), log_determinant, 1e-8);
}

TEST(Covariance, MaternHasItsClosedForms) {
  const double x = 2 * std::sqrt(1.5) * 2 / 3;
  EXPECT_NEAR(kCovariances[2].at(2), 2 * (1 + x) * std::exp(-x), 1e-12);
  EXPECT_NEAR((Covariance{Family::matern, 2, 3 * std::sqrt(2), 0.5}.at(2)), kCovariances[0].at(2),
              1e-12);
}

TEST(Kernel, IsThePapersConvolutionWithNothingBeyondTheEdge) {
  const Propagation propagation{0.3, -1.2, 0.9, 1.5, 0.4};  // Its heading is (−0.8, 0.6).
  const auto density = [](int x, int y) {
    const double dx = x * kOblong.dx + 1.2 * 0.7;
    const double dy = y * kOblong.dy - 0.9 * 0.7;
    return std::exp(-std::pow(-0.8 * dx + 0.6 * dy, 2) / (2 * 1.5 * 0.7) -
                    std::pow(0.6 * dx + 0.8 * dy, 2) / (2 * 0.4 * 0.7));
  };
  double total = 0;
  for (int i = 0; i < 41 * 41; ++i) total += density(i % 41 - 20, i / 41 - 20);

  const Vector field = Vector::LinSpaced(35, 0, 50).array().sin();
  const Vector result = Kernel(kOblong, propagation, 0.7).apply(field);
  for (int to = 0; to < 35; ++to) {
    double sum = 0;
    for (int from = 0; from < 35; ++from) {
      sum += density(to % 7 - from % 7, to / 7 - from / 7) * field[from];
    }
    EXPECT_NEAR(result[to], std::exp(-0.3 * 0.7) * sum / total, 1e-6);
  }
}

TEST(Kernel, WithNoSpreadAndNoSpeedChangesNothing) {
  const Vector field = Vector::LinSpaced(35, 0, 50);
  EXPECT_EQ(Kernel(kOblong, {}, 1).apply(field), field);
}

TEST(Transition, OverSkippedScansIsTheirStepsInTurn) {
  Model model = study_model();
  model.covariance = {.sill = 0, .range = 1, .nugget = 0};
  const Series series = prepare(with_skipped_scans(study_scans(1, model)));
  const Transition transition(series, model.propagation);
  ASSERT_EQ(series.steps[3].parts, 3);
  for (Index step = 0; step < series.step_count(); ++step) {
    const Vector rate = series.covariates[0].col(step) * series.covariate_scales[0];
    const Vector predicted =
        transition.carried(step, series.values.col(step)) + transition.generated(step, rate);
    EXPECT_LT((predicted - series.values.col(step + 1)).norm(), 1e-10);
  }
}

TEST(Whitener, KroneckerFactorsAreExact) {
  const Series series = prepare(study_scans(1, study_model(), kOblong, 4));
  expect_exact(*kronecker_whitener(series, kCovariances[1]), series, kCovariances[1]);
}

TEST(Whitener, OneTileIsExactWithNoFewOrMostCellsMissing) {
  for (const double missing : {0.0, 0.15, 0.7}) {
    const Series series =
        prepare(with_missing_cells(study_scans(1, study_model(), kOblong, 8), missing, 1));
    const Tiling tiling(series);
    for (const Covariance& covariance : kCovariances) {
      expect_exact(*tiled_whitener(tiling, covariance), series, covariance);
    }
  }
}

TEST(Whitener, TilesCountEveryCellOnce) {
  const Series series = prepare(study_scans(1, study_model(), {31, 23}, 3));
  const Tiling tiling(series);
  ASSERT_GT(tiling.cells.size() * tiling.tile.cells(), series.grid.cells());
  const auto whitener = tiled_whitener(tiling, {.sill = 0, .range = 1, .nugget = 4});
  const Matrix fields = series.values.rightCols(2);
  EXPECT_NEAR(whitener->whiten(fields).squaredNorm(), fields.squaredNorm() / 4, 1e-9);
  EXPECT_NEAR(whitener->log_determinant(), 2 * 31 * 23 * std::log(4), 1e-8);
}

TEST(Noise, HasItsCovariance) {
  constexpr int kDraws = 10'000;
  for (const Covariance& covariance : kCovariances) {
    const Noise noise(kOblong, covariance);
    Random random(1);
    Vector products = Vector::Zero(35);
    for (int i = 0; i < kDraws; ++i) {
      const Vector field = noise.draw(random);
      products += field[8] * field / kDraws;
    }
    for (Index cell = 0; cell < 35; ++cell) {
      EXPECT_NEAR(products[cell], covariance.at(distance_between(kOblong, 8, cell)), 0.09);
    }
  }
}

}  // namespace
}  // namespace patina::surface
