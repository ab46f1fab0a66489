#include "core/methods/lifetime/fit.h"

#include <cmath>

#include <gtest/gtest.h>

#include "core/base/random.h"
#include "core/methods/lifetime/pace_fit.h"
#include "core/methods/lifetime/threshold_fit.h"

namespace patina::lifetime {
namespace {

std::vector<WearAtFailure> draw_wear(int platforms, int each, double platform_sd, double panel_sd,
                                     Random& random) {
  std::vector<WearAtFailure> panels;
  for (int platform = 0; platform < platforms; ++platform) {
    const double luck = platform_sd * random.normal();
    for (int panel = 0; panel < each; ++panel) {
      const double y = 3 + luck + panel_sd * random.normal();
      panels.push_back({static_cast<std::size_t>(platform), "a", y, y});
    }
  }
  return panels;
}

TEST(ThresholdFit, CensoringLeavesNoBias) {
  Random random(1);
  auto panels = draw_wear(200, 3, 0, 0.4, random);
  for (WearAtFailure& panel : panels) {
    if (panel.low > 3) {  // Half of them outlast the study.
      panel = {panel.platform, "a", 3, kNever};
    } else if (panel.platform % 2 == 0) {  // These were only inspected now and then.
      panel = {panel.platform, "a", std::floor(panel.low * 2) / 2,
               std::floor(panel.low * 2) / 2 + 0.5};
    }
  }
  const ThresholdSummary fitted = fit_thresholds(panels, 500);
  EXPECT_NEAR(fitted.thresholds.of("a").location, 3, 0.05);
  EXPECT_NEAR(fitted.spread, 0.4, 0.04);
}

TEST(ThresholdFit, NinetyPerCentMeansNinetyOnSmallCorrelatedFleets) {
  Random random(2);
  constexpr int kFleets = 300;
  double held = 0;
  double correlation = 0;
  for (int fleet = 0; fleet < kFleets; ++fleet) {
    const ThresholdSummary fitted = fit_thresholds(draw_wear(8, 3, 0.15, 0.2, random), 300);
    correlation += fitted.correlation / kFleets;
    for (const WearAtFailure& panel : draw_wear(20, 1, 0.15, 0.2, random)) {
      held += std::abs(fitted.thresholds.of("a").survival(panel.low) - 0.5) < 0.45
                  ? 1.0 / (20 * kFleets)
                  : 0;
    }
  }
  EXPECT_NEAR(held, 0.9, 0.025);
  EXPECT_NEAR(correlation, 0.36, 0.15);
}

TEST(ThresholdFit, CoatingsShareStrength) {
  Random random(3);
  auto panels = draw_wear(8, 3, 0, 0.2, random);
  panels.push_back({0, "one failure", 3.8, 3.8});
  panels.push_back({1, "none yet", 3.5, kNever});
  const Thresholds fitted = fit_thresholds(panels).thresholds;
  EXPECT_GT(fitted.of("one failure").location, 3.5);
  EXPECT_LT(fitted.of("one failure").location, 3.8);
  EXPECT_GT(fitted.of("none yet").location, 3.5);
  EXPECT_GT(fitted.of("one failure").scale, 1.2 * fitted.of("a").scale);
  EXPECT_GT(fitted.of("unheard of").scale, fitted.of("one failure").scale);
}

TEST(ThresholdFit, OneFailureIsEnoughAndNoneIsNot) {
  const std::vector<WearAtFailure> one = {{0, "a", 3, 3}};
  const Threshold fitted = fit_thresholds(one).thresholds.of("a");
  EXPECT_NEAR(fitted.location, 3, 0.15);
  EXPECT_GT(fitted.scale, 0.35);
  EXPECT_LT(fitted.degrees, 4);
  const std::vector<WearAtFailure> none = {{0, "a", 3, kNever}};
  EXPECT_FALSE(fit_thresholds(none).usable);
}

// Charge and conductance run at unrelated rates, and wetness like a calendar. After failure the
// charge runs five times as fast. Clocks grow as age to the power `trend`.
std::vector<Life> draw_lives(Clock cause, std::uint64_t seed, double trend = 1) {
  Random random(seed);
  std::vector<Life> lives;
  for (std::size_t i = 0; i < 24; ++i) {
    PerClock<double> rates{};
    rates[charge] = std::exp(0.4 * random.normal());
    rates[conductance] = std::exp(0.4 * random.normal());
    rates[wetness] = rates[age] = 1;
    const double failure = 30 * std::exp(0.15 * random.normal()) / rates[cause];
    Life life{i / 3, "a", {Usage{}}, std::min(failure, 60.0), failure <= 60 ? failure : kNever};
    for (int day = 1; day <= 60; ++day) {
      Usage usage = life.path.back();
      for (const Clock clock : kClocks) {
        const double step = clock == age ? 1 : std::pow(day, trend) - std::pow(day - 1, trend);
        const double surge = clock == charge && day > failure + 1 ? 5 : 1;
        usage[clock] = {usage[clock].amount + rates[clock] * step * surge, usage[clock].days + 1};
      }
      life.path.push_back(usage);
    }
    lives.push_back(life);
  }
  return lives;
}

TEST(LifetimeFit, FindsTheClockThatWearsTheFleetOut) {
  for (const Clock cause : {charge, conductance, age}) {
    const FitSummary fitted = fit(draw_lives(cause, cause));
    ASSERT_TRUE(fitted.usable);
    EXPECT_GT(clock_shares(fitted.model)[cause], 0.9) << kClockNames[cause];
    EXPECT_NEAR(fitted.clocks[cause].spread.value_or(0), 0.15, 0.06);
    EXPECT_EQ(fitted.clocks[wetness].left_out, "it grew in step with age on every panel");
    EXPECT_EQ(fitted.clocks[hybrid_events].left_out, "it stayed at zero");
  }
}

TEST(LifetimeFit, AFlatteredClockLosesWeight) {
  FitOptions options;
  options.flattery[charge] = 3;
  EXPECT_LT(clock_shares(fit(draw_lives(charge, 1), options).model)[charge], 0.1);
}

TEST(PaceFit, RecoversRateSpreadAndTrendFromBeforeFailure) {
  const Pace steady = fit_pace(charge, draw_lives(age, 1)).pace;
  EXPECT_NEAR(steady.rate, 1, 0.2);
  EXPECT_NEAR(steady.spread, 0.4, 0.12);
  EXPECT_NEAR(steady.trend, 1, 1e-6);
  EXPECT_LT(steady.burstiness, 0.01);
  EXPECT_NEAR(fit_pace(charge, draw_lives(age, 1, 1.4)).pace.trend, 1.4, 0.02);
}

}  // namespace
}  // namespace patina::lifetime
