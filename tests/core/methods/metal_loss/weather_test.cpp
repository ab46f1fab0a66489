// Seasons, storms, and freedom from chance, on simulated charge.

#include <cmath>
#include <numbers>
#include <numeric>
#include <vector>

#include <gtest/gtest.h>

#include "core/base/random.h"
#include "core/methods/metal_loss/estimator.h"
#include "core/methods/numerics/statistics.h"

namespace patina::metal_loss {
namespace {

// Days from 1 January. Half are dry, and the mean rate is exp(amplitude·cos).
std::vector<double> showery_days(int days, double amplitude, std::uint64_t seed = 1) {
  Random random(seed);
  std::vector<double> gains;
  for (int day = 0; day < days; ++day) {
    const double season = std::exp(amplitude * std::cos(2 * std::numbers::pi * day / kYear));
    gains.push_back(random.uniform() < 0.5 ? 2 * season * random.exponential() : 0);
  }
  return gains;
}

// The limit lies `further` beyond the loss so far.
Summary after(const std::vector<double>& gains, double further, const Options& options = {},
              double silent_days = 0) {
  Estimator estimator;
  double day = 0;
  double loss = 0;
  for (const double gain : gains) {
    estimator.add(options, Charge{day, day + 1, gain});
    day += 1;
    loss += gain;
  }
  return estimator.summarize(options, {day + silent_days, loss + further});
}

void expect_alike(const Summary& one, const Summary& other, double share) {
  for (std::size_t i = 0; i < Window::kLevels.size(); ++i) {
    EXPECT_NEAR(one.days_ahead->quantiles[i] / other.days_ahead->quantiles[i], 1, share) << i;
  }
}

double spread(const Summary& summary) {
  return summary.days_ahead->quantiles.back() / summary.days_ahead->quantiles.front();
}

TEST(Chance, ATinyChangeInEachDayMakesATinyChangeInTheWindow) {
  const std::vector<double> gains = showery_days(400, 1);
  std::vector<double> changed = gains;
  Random random(2);
  for (double& gain : changed) gain *= 1 + 1e-4 * random.normal();
  expect_alike(after(changed, 1000), after(gains, 1000), 1e-3);
  const Options paper{.model = Model::paper};
  expect_alike(after(changed, 300, paper), after(gains, 300, paper), 0.05);
}

TEST(Chance, AQuietDayBarelyMovesTheWindow) {
  for (const int days : {100, 200, 500}) {
    std::vector<double> gains = showery_days(days, 0);
    const Summary before = after(gains, 1000);
    gains.push_back(0);
    expect_alike(after(gains, 1000), before, 0.05);
  }
}

// With an amplitude of 1, the quarter from 1 January brings 176 and the driest quarter 51.
TEST(Seasons, AreLearntFromTheRecordInEitherHemisphere) {
  EXPECT_NEAR(after(showery_days(1461, 1), 176).days_ahead->median(), 91, 30);
  EXPECT_NEAR(after(showery_days(1461, -1), 51).days_ahead->median(), 91, 20);
}

TEST(Seasons, OfAFittedSiteCorrectAShortRecordAndNarrowItsWindow) {
  const std::vector<double> wet_season = showery_days(60, 1);
  const double year_mean = std::cyl_bessel_i(0, 1.0);
  const Summary unknown = after(wet_season, 365 * year_mean);
  const Summary known = after(wet_season, 365 * year_mean, {.site = {{1}, 0.08, 0.35, 0.3}});
  // January and February run at 1.85 times the year's mean.
  EXPECT_NEAR(*unknown.rate / *known.rate, 1.85, 0.3);

  const std::vector<double> even = showery_days(60, 0);
  EXPECT_LT(spread(after(even, 180, {.site = {{}, 0.08, 0.35, 0.3}})), spread(after(even, 180)));
}

TEST(Seasons, AChamberHasNone) {
  const std::vector<double> gains = showery_days(60, 0);
  EXPECT_LT(spread(after(gains, 365, {.site = {}})), 0.8 * spread(after(gains, 365)));
}

TEST(Storms, OneInAShortRecordIsNotProjectedAsTheUsualRate) {
  std::vector<double> gains = showery_days(40, 0);
  gains[20] = gains[21] = 200;
  const Summary summary = after(gains, 365);
  EXPECT_NEAR(*summary.mean_rate, std::reduce(gains.begin(), gains.end()) / 40, 1e-9);
  EXPECT_LT(*summary.rate, *summary.mean_rate / 3);
  EXPECT_GT(*summary.rate, 1) << "nor is it forgotten";
}

TEST(Storms, NeverLowerTheRate) {
  for (std::uint64_t seed = 1; seed <= 5; ++seed) {
    std::vector<double> gains = showery_days(40, 0, seed);
    const double calm = *after(gains, 365).rate;
    for (const double storm : {10, 30, 100, 300}) {
      gains[20] = gains[21] = storm;
      EXPECT_GT(*after(gains, 365).rate, calm) << "seed " << seed << ", storm " << storm;
    }
  }
}

TEST(Storms, AWildYearIsExpectedAgain) {
  std::vector<double> shares;
  for (std::uint64_t seed = 1; seed <= 21; ++seed) {
    Random random(seed);
    std::vector<double> gains = showery_days(365, 0, seed);
    double weather = 0;
    for (double& gain : gains) {
      weather = 0.96 * weather + 0.28 * random.normal();
      gain *= std::exp(3 * weather);
    }
    const Summary summary = after(gains, 1);
    shares.push_back(*summary.rate / *summary.mean_rate);
  }
  EXPECT_NEAR(std::log(median(shares)), 0, 0.35);
}

TEST(Gaps, ASensorThatFallsSilentEarnsNoTime) {
  for (std::uint64_t seed = 1; seed <= 5; ++seed) {
    const std::vector<double> gains = showery_days(30, 0, seed);
    const Window heard = *after(gains, 400).days_ahead;
    const Window silent = *after(gains, 400, {}, 20).days_ahead;
    for (std::size_t i = 0; i < Window::kLevels.size(); ++i) {
      // A gap's loss is taken as normal, which thins the early tail a little.
      EXPECT_LT(20 + silent.quantiles[i], (i == 0 ? 1.04 : 1.02) * heard.quantiles[i])
          << seed << ", " << i;
    }
  }
}

TEST(Storms, ARateThatRoseForGoodIsNotHeldToTheOldMean) {
  std::vector<double> gains = showery_days(3650, 0);
  for (std::size_t day = 2550; day < gains.size(); ++day) gains[day] *= 5;
  EXPECT_NEAR(*after(gains, 1000).rate, 5, 1.5);
}

}  // namespace
}  // namespace patina::metal_loss
