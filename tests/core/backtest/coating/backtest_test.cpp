#include "core/backtest/coating/backtest.h"

#include <gtest/gtest.h>

#include "core/backtest/coating/evaluation.h"
#include "core/engine/platform.h"
#include "tests/core/calibration/simulated_fleet.h"

namespace patina::backtest {
namespace {

const Window kTenToFifty = {.quantiles = {10, 20, 30, 40, 50}};

TEST(Scores, OfFailuresAreAsWorkedByHand) {
  const std::vector<Verdict> verdicts = {
      {kTenToFifty, 33, true}, {kTenToFifty, 15, true}, {kTenToFifty, 60, true}};
  const Scores scores = score(verdicts, 1000);
  EXPECT_DOUBLE_EQ(scores.width, 20);
  EXPECT_EQ(scores.miss, (5 + 20) / 2.0);
  EXPECT_DOUBLE_EQ(scores.interval_score, 20 + 4 * (5 + 20) / 3.0);
  EXPECT_DOUBLE_EQ(scores.coverage_50, 1 / 3.0);
  EXPECT_DOUBLE_EQ(scores.coverage_90, 2 / 3.0);
  EXPECT_EQ(scores.alpha_lambda, 1 / 3.0);
}

TEST(Scores, CensoredPanelsAndEndlessWindowsCount) {
  const Scores outlasted = score(std::vector<Verdict>{{kTenToFifty, 60, false}}, 1000);
  EXPECT_DOUBLE_EQ(outlasted.interval_score, 20 + 4 * 20);
  EXPECT_EQ(outlasted.coverage_90, 0);
  EXPECT_EQ(outlasted.alpha_lambda, 0);

  // Past its median, half of what is left lies in the 50 % window.
  const Scores open = score(std::vector<Verdict>{{kTenToFifty, 30, false}}, 1000);
  EXPECT_DOUBLE_EQ(open.coverage_50, 0.5);
  EXPECT_DOUBLE_EQ(open.coverage_90, 0.9);
  EXPECT_FALSE(open.alpha_lambda);

  const Scores never =
      score(std::vector<Verdict>{{Window(), 10, true}, {Window(), 50, false}}, 1000);
  EXPECT_EQ(never.unbounded, 2);
  EXPECT_DOUBLE_EQ(never.interval_score, 4 * 40 / 2.0);
}

TEST(Scores, AtAnotherPaceMoveTheFailuresAndNotTheWindows) {
  const std::vector<Verdict> verdicts = {{kTenToFifty, 12, true},
                                         {kTenToFifty, 18, true},
                                         {kTenToFifty, 30, true},
                                         {kTenToFifty, 45, true}};
  EXPECT_EQ(coverage_90_at_pace(verdicts, 1), 1);
  EXPECT_EQ(coverage_90_at_pace(verdicts, 2), 0.5);
  EXPECT_EQ(coverage_90_at_pace(verdicts, 0.8), 0.75);
}

TEST(Scores, ThePrognosticHorizonBeginsAfterTheLastMiss) {
  const std::vector<Verdict> history = {{kTenToFifty, 39, true},
                                        {Window(), 35, true},
                                        {kTenToFifty, 31, true},
                                        {kTenToFifty, 27, true}};
  EXPECT_EQ(prognostic_horizon(history, 50), 31);
  EXPECT_EQ(prognostic_horizon(std::span(history).first(2), 50), 0);
}

TEST(Backtest, ForecastsExactlyWhatTheDaemonWouldFromThePastAlone) {
  const test::SimulatedFleet simulated({.interval = 15 * kMinute}, 3);
  const auto& [fleet, given] = simulated;
  const auto setup = std::make_shared<patina::Setup>(
      calibrate(fleet, record_lives(fleet, given), given, {.search_events = false}).setup);
  const std::vector<Duration> age = {9 * kDay + 100 * kMinute};
  const LifeRecord life = record_lives(fleet, *setup, age).front();

  Platform platform(life.context.entry.platform, setup);
  fleet.platforms[0].play([&](const Input& input) {
    if (time_of(input) <= life.first_heard + age[0]) platform.add(input);
  });
  platform.settle();
  const Forecast live = platform.forecast(life.context.entry.panel, Kind::coating).value();
  const Forecast tested = forecast_at(life, *setup, age[0]);
  ASSERT_TRUE(live.days_ahead && live.calibrated);
  EXPECT_EQ(tested.as_of, live.as_of);
  EXPECT_EQ(tested.days_ahead, live.days_ahead);
  EXPECT_EQ(tested.details, live.details);
}

TEST(Backtest, AFoldNeverSeesItsOwnFailures) {
  test::SimulatedFleet simulated({.interval = 30 * kMinute}, 4);
  auto& [fleet, setup] = simulated;
  const Options options{.ages = {7 * kDay}, .folds = 2, .calibration = {.search_events = false}};
  const Result before = run(fleet, setup, options);
  for (auto& [panel, failure] : fleet.failure_times) {
    if (panel.first == fleet.platforms[0].name())
      failure = simulator::FleetOptions().start + 8 * kDay;
  }
  const Result after = run(fleet, setup, options);
  for (const Method method : {product, age_alone, paper_corrosion, ridge}) {
    EXPECT_EQ(after.verdicts(0, method).at(0).window, before.verdicts(0, method).at(0).window);
    EXPECT_NE(after.verdicts(0, method).at(3).window, before.verdicts(0, method).at(3).window);
  }
}

struct Performance {
  Scores own;
  double over_age;
  double over_paper;
};

// A small edition of the accuracy study in tools/bench/coating.
Performance fitted_on_eight(Profile profile, simulator::Wear wear, std::size_t platforms,
                            Duration age) {
  auto options = simulator::FleetOptions::usual(profile);
  options.interval = 30 * kMinute;
  options.wear = wear;
  options.seed = 1 + static_cast<std::uint64_t>(wear);
  test::SimulatedFleet simulated(options, platforms);
  simulated.setup.settings.forecast.learning = options.length;  // Skips the prognostic horizon.
  const Result result =
      run(simulated.fleet, simulated.setup,
          {.ages = {age}, .folds = 3, .fit_on = 8, .calibration = {.search_events = false}});
  const auto of = [&](Method method) { return score(result.verdicts(0, method), result.horizon); };
  return {of(product), of(product).interval_score / of(age_alone).interval_score,
          of(product).interval_score / of(paper_corrosion).interval_score};
}

TEST(Backtest, ChamberWindowsAreSharpAndHonestWhateverTheCause) {
  for (const auto wear : {simulator::Wear::salt, simulator::Wear::charge}) {
    const auto [own, over_age, over_paper] = fitted_on_eight(Profile::chamber, wear, 48, 14 * kDay);
    EXPECT_LE(over_age, 0.8);
    EXPECT_LE(over_paper, 0.8);
    EXPECT_NEAR(own.coverage_50, 0.5, 0.12);
    EXPECT_GE(own.coverage_90, 0.8);
    EXPECT_LE(own.coverage_90, 0.97);
  }
}

TEST(Backtest, OutdoorWindowsAreNoWorseThanAge) {
  const auto [own, over_age, over_paper] =
      fitted_on_eight(Profile::outdoor, simulator::Wear::mixed, 18, 56 * kDay);
  EXPECT_LE(over_age, 1);
  EXPECT_GE(own.coverage_90, 0.75);
}

}  // namespace
}  // namespace patina::backtest
