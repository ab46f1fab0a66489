#include <cmath>

#include <gtest/gtest.h>

#include "core/base/random.h"
#include "core/methods/numerics/distributions.h"
#include "core/methods/numerics/knee.h"
#include "core/methods/numerics/minimize.h"
#include "core/methods/numerics/window.h"

namespace patina {
namespace {

TEST(Window, DrawsBeyondTheHorizonStayInTheCount) {
  std::vector<double> draws;
  for (int day = 0; day <= 100; ++day) draws.push_back(day);
  const Window window = window_from_draws(draws, 60);
  EXPECT_EQ(window.quantiles, (std::array<double, 5>{5, 25, 50, kNever, kNever}));
  EXPECT_DOUBLE_EQ(window.p_beyond_horizon, 40.0 / 101);
}

TEST(Knee, MovesTheEarlyHalfAsDrawnKneesDo) {
  constexpr double kAge = 10;
  constexpr double kChance = 0.6;
  Random random(1);
  std::vector<double> steady;
  std::vector<double> turning;
  for (int draw = 0; draw < 20'000; ++draw) {
    steady.push_back(30 * std::exp(0.7 * random.normal()));
    turning.push_back(random.uniform() < kChance
                          ? kAge * time_with_knee(steady.back() / kAge, random.uniform())
                          : steady.back());
  }
  const Window plain = window_from_draws(steady, kNever);
  const Window drawn = window_from_draws(turning, kNever);
  const Window found = allow_for_knee(plain, kAge, kChance);
  for (const std::size_t i : {0, 1}) EXPECT_NEAR(found.quantiles[i] / drawn.quantiles[i], 1, 0.05);
  for (const std::size_t i : {2, 3, 4}) EXPECT_EQ(found.quantiles[i], plain.quantiles[i]);
  EXPECT_EQ(allow_for_knee(plain, kAge, 0), plain);
  EXPECT_EQ(allow_for_knee({}, kAge, kChance), Window());
}

TEST(Window, IntervalScoreIsWidthPlusScaledMiss) {
  EXPECT_DOUBLE_EQ(interval_score(2, 5, 0.5, 3), 3);
  EXPECT_DOUBLE_EQ(interval_score(2, 5, 0.5, 6), 3 + 4);
  EXPECT_NEAR(interval_score(2, 5, 0.9, 0), 3 + 40, 1e-12);
}

TEST(Distributions, AgreeWithPrintedTables) {
  EXPECT_NEAR(normal_quantile(0.975), 1.959964, 1e-6);
  EXPECT_NEAR(student_t_quantile(0.975, 5), 2.570582, 1e-6);
  EXPECT_NEAR(chi_squared_quantile(0.95, 10), 18.307038, 1e-6);
  EXPECT_NEAR(normal_log_cdf(-31), std::log(0.5 * std::erfc(31 / std::sqrt(2.0))), 1e-6);
}

TEST(Minimize, FindsRosenbrocksValleyAndItsCurvature) {
  const Objective rosenbrock = [](std::span<const double> x) {
    return std::pow(1 - x[0], 2) + 100 * std::pow(x[1] - x[0] * x[0], 2);
  };
  const Minimum minimum = minimize(rosenbrock, {-1.2, 1});
  EXPECT_EQ(minimum.termination, Termination::converged);
  EXPECT_NEAR(minimum.x[0], 1, 1e-5);
  const std::vector<double> exact = {802, -400, -400, 200};
  for (std::size_t i = 0; i < exact.size(); ++i) {
    EXPECT_NEAR(hessian(rosenbrock, minimum.x)[i], exact[i], 0.01);
  }
  EXPECT_EQ(minimize(rosenbrock, {-1.2, 1}, {.max_evaluations = 10}).termination,
            Termination::no_convergence);
  const auto nowhere_finite = [](std::span<const double> /*x*/) { return std::nan(""); };
  EXPECT_EQ(minimize(nowhere_finite, {0, 0}).termination, Termination::numerical_failure);
}

}  // namespace
}  // namespace patina
