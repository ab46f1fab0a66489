#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <vector>

#include <gtest/gtest.h>

#include "core/base/random.h"
#include "core/methods/numerics/distributions.h"
#include "core/methods/plan/failure_curve.h"
#include "core/methods/plan/policy_cost.h"
#include "core/methods/plan/replacement.h"

namespace patina::plan {
namespace {

using End = Cycle::End;
constexpr double kHorizon = 1e4;

AgeAt lognormal(double median, double sd) {
  return [=](double chance) { return median * std::exp(sd * normal_quantile(chance)); };
}

AgeAt weibull(double scale, double shape) {
  return [=](double chance) { return scale * std::pow(-std::log1p(-chance), 1 / shape); };
}

FailureCurve curve_of(const AgeAt& life) {
  Window window{.p_beyond_horizon = 0};
  std::ranges::transform(Window::kLevels, window.quantiles.begin(), life);
  return FailureCurve::through(window, kHorizon).value();
}

TEST(FailureCurve, FollowsTheDistributionThatGaveItsWindow) {
  for (const AgeAt& life : {lognormal(100, 0.3), weibull(100, 3)}) {
    const FailureCurve curve = curve_of(life);
    for (const double chance : {0.02, 0.05, 0.1, 0.4, 0.6, 0.9}) {
      EXPECT_NEAR(curve.time_at(chance) / life(chance), 1, 0.03) << chance;
      EXPECT_NEAR(curve.chance_by(life(chance)), chance, 0.01) << chance;
    }
    EXPECT_EQ(curve.chance_by(0), 0);
    EXPECT_NEAR(curve.chance_by(1e9), 1, 1e-9);
  }
}

TEST(FailureCurve, TakesWindowsWithMissingOrEqualQuantiles) {
  EXPECT_FALSE(FailureCurve::through(Window(), kHorizon));
  const auto open = FailureCurve::through({{5000, kNever, kNever, kNever, kNever}, 0.8}, kHorizon);
  EXPECT_NEAR(open.value().time_at(0.05), 5000, 1e-6);
  EXPECT_NEAR(open.value().chance_by(kHorizon), 0.2, 1e-9);
  const auto certain = FailureCurve::through({{7, 7, 7, 7, 7}, 0}, kHorizon);
  EXPECT_NEAR(certain.value().time_at(0.001), 7, 1e-6);
  EXPECT_NEAR(certain.value().chance_by(7.01), 1, 1e-9);
  EXPECT_LT(FailureCurve::through({{0, 0, 0, 1, 2}, 0}, kHorizon).value().time_at(0.1), 1e-3);
}

TEST(FailureCurve, FollowsAFunctionFromAnywhere) {
  for (const double sd : {0.02, 0.2, 0.6}) {
    const auto chance_by = [sd](double time) { return normal_cdf(std::log(time / 30) / sd); };
    for (const double near : {0.0, 7.0, 29.0, 900.0}) {
      const FailureCurve curve = FailureCurve::following(chance_by, near, kHorizon).value();
      for (const double chance : {0.003, 0.02, 0.5}) {
        EXPECT_NEAR(std::log(curve.time_at(chance) / 30) / sd, normal_quantile(chance), 0.02)
            << sd << ' ' << near << ' ' << chance;
      }
    }
  }
  EXPECT_FALSE(FailureCurve::following([](double) { return 0.0; }, 7, kHorizon));
  EXPECT_FALSE(FailureCurve::following([](double) { return 1.0; }, 7, kHorizon));
}

// The least of two independent Weibull lives of one shape is Weibull too.
TEST(FirstFailure, OpensAsForIndependentRisksAndClosesAsForDependentOnes) {
  const FailureCurve first = curve_of(weibull(100, 3));
  const FailureCurve second = curve_of(weibull(120, 3));
  const AgeAt independent = weibull(std::pow(std::pow(100, -3) + std::pow(120, -3), -1 / 3.0), 3);
  const Window window = first_failure(std::array{Risk{&first, -10}, Risk{&second, -10}});
  for (std::size_t i = 0; i < Window::kLevels.size(); ++i) {
    const double level = Window::kLevels[i];
    EXPECT_NEAR(window.quantiles[i] + 10,
                level <= 0.5 ? independent(level) : weibull(100, 3)(level), 0.6)
        << level;
  }
  EXPECT_NEAR(first_failure(std::array{Risk{&first, 0}, Risk{&second, 500}}).median(),
              weibull(100, 3)(0.5), 1e-9);
}

// For a life that is uniform on [0, 1], the optimum solves (R − 1) t² / 2 + t = 1.
TEST(CheapestAge, OfAUniformLifeIsTheClosedForm) {
  for (const double ratio : {2.0, 10.0, 1000.0}) {
    const double exact = (std::sqrt(2 * ratio - 1) - 1) / (ratio - 1);
    EXPECT_NEAR(cheapest_age([](double chance) { return chance; }, ratio).value() / exact, 1, 0.01);
  }
}

TEST(CheapestAge, OfWeibullLivesIsWhatBruteForceFinds) {
  for (const double shape : {2.0, 4.0, 40.0}) {
    for (const double ratio : {3.0, 10.0, 100.0}) {
      double service = 0;
      double least = kNever;
      double best = 0;
      for (int step = 1; step < 15'000; ++step) {
        const double age = step / 100.0;
        const double survival = std::exp(-std::pow(age / 100, shape));
        service += survival / 100;
        const double cost = (survival + ratio * (1 - survival)) / service;
        if (cost < least) best = age;
        least = std::min(least, cost);
      }
      EXPECT_NEAR(cheapest_age(weibull(100, shape), ratio).value() / best, 1, 0.005)
          << shape << ' ' << ratio;
    }
  }
}

TEST(CheapestAge, IsEmptyWhereWorkCannotPay) {
  EXPECT_EQ(cheapest_age(weibull(100, 1), 10), std::nullopt);
  EXPECT_EQ(cheapest_age(weibull(100, 4), 1), std::nullopt);
  EXPECT_EQ(cheapest_age([](double chance) { return chance < 0.3 ? chance : kNever; }, 10),
            std::nullopt);
}

constexpr double kNotice = 10;
constexpr double kDailyNoise = 2;

// Damage drifts up by 1 a day, with noise, to a limit of 300. The date of the work is revised until
// it is only the notice away. Knowing the future would cost 1.
double cost_of_dates(const std::function<double(double age, double left)>& date) {
  std::vector<Cycle> cycles;
  while (cycles.size() < 1000) {
    Random random(cycles.size());
    double age = 0;
    double due = kNever;
    double left = 300;
    for (; left > 0 && age < due; ++age) {
      if (due - age > kNotice && left < 80) due = std::max(date(age, left), age + kNotice);
      left -= 1 + kDailyNoise * random.normal();
    }
    cycles.push_back({age, left > 0 ? End::work : End::failure, 10});
  }
  return 300 * cost_of(cycles, End::work).rate();
}

TEST(LifeAtBooking, CostsAboutAsLittleAsTheBestMarginFoundByTrial) {
  double best = kNever;
  for (int margin = 0; margin < 40; margin += 2) {
    best =
        std::min(best, cost_of_dates([=](double age, double left) { return age + left - margin; }));
  }
  const auto cost_of_plan = [](bool allow_for_revision) {
    return cost_of_dates([=](double age, double left) {
      const FailureCurve today = curve_of(lognormal(left, kDailyNoise / std::sqrt(left)));
      const AgeAt as_it_is = [&](double chance) { return age + today.time_at(chance); };
      return cheapest_age(
                 allow_for_revision ? life_at_booking(today, age, kNotice, true) : as_it_is, 10)
          .value();
    });
  };
  const double planned = cost_of_plan(true);
  EXPECT_LT(planned, 1.01 * best);
  EXPECT_LT(planned, cost_of_plan(false));
}

TEST(LifeAtBooking, KeepsAMarginAsTheEndNearsAndNarrowsOnlyIfMonitored) {
  const auto days_ahead = [](double left, bool monitored) {
    const FailureCurve today = curve_of(lognormal(left, 0.3));
    return cheapest_age(life_at_booking(today, 1000, 30, monitored), 10).value() - 1000;
  };
  EXPECT_LT(days_ahead(10, true), 0);
  EXPECT_EQ(days_ahead(10, false), days_ahead(10, true));
  const FailureCurve far = curve_of(lognormal(1000, 0.3));
  const auto as_it_is = [&far](double chance) { return 1000 + far.time_at(chance); };
  EXPECT_NEAR(days_ahead(1000, false), cheapest_age(as_it_is, 10).value() - 1000, 1e-6);
  EXPECT_GT(days_ahead(1000, true), days_ahead(1000, false));
}

TEST(PolicyCost, IsAsWorkedByHand) {
  // The unseen end at 15 passes its weight to the two longer cycles.
  const std::vector<Cycle> lives = {
      {30, End::failure, 10}, {10, End::failure, 4}, {15, End::unseen, 10}, {20, End::failure, 10}};
  const PolicyCost left_alone = cost_of(lives, End::failure);
  EXPECT_EQ(left_alone.failures, 3);
  EXPECT_DOUBLE_EQ(left_alone.cost, 4 + 1.5 * 10 + 1.5 * 10);
  EXPECT_DOUBLE_EQ(left_alone.time, 10 + 1.5 * 20 + 1.5 * 30);

  const FixedInterval best = best_fixed_interval(lives);
  EXPECT_EQ(best.interval, 10);
  EXPECT_EQ(best.cost.failures, 0);
  EXPECT_DOUBLE_EQ(best.cost.rate(), 0.1);
}

TEST(PolicyCost, OfTheBestIntervalApproachesTheTheoryDespiteCensoring) {
  const AgeAt life = weibull(100, 4);
  std::vector<Cycle> lives;
  for (int i = 0; i < 2000; ++i) {
    const double length = life((i + 0.5) / 2000);
    const double watched = 30 + (i * 37) % 150;
    lives.push_back({std::min(length, watched), length < watched ? End::failure : End::unseen, 10});
  }
  // At the optimum the cost rate is (R − 1) times the hazard.
  const double age = cheapest_age(life, 10).value();
  EXPECT_NEAR(best_fixed_interval(lives).cost.rate(), 9 * 0.04 * std::pow(age / 100, 3), 0.001);
  EXPECT_NEAR(cost_of(lives, End::failure).rate(), 10 / (100 * std::tgamma(1.25)), 0.002);
}

}  // namespace
}  // namespace patina::plan
