#include "core/methods/wlcusum/wlcusum.h"

#include <cmath>
#include <limits>

#include <gtest/gtest.h>

#include "core/base/archive.h"
#include "core/base/random.h"
#include "core/methods/wlcusum/baseline.h"

namespace patina {
namespace {

Time on_day(int day) {
  return Time((20'000 + day) * kDay);
}

// One panel, with a tail each day.
struct DailyTails {
  WlcusumOptions options;
  Random random{1};
  Wlcusum detector;
  int day = 0;

  DailyTails& add(int days, double tau_h, double sd = 0.1) {
    for (int i = 0; i < days; ++i) {
      detector.add(options, on_day(day++), tau_h * std::exp(sd * random.normal()));
    }
    return *this;
  }
};

TEST(Wlcusum, DeclaresADoublingAfterThreeTailsAndDatesItsOnset) {
  for (const double tau_h : {0.05, 1.0, 30.0}) {
    const Wlcusum detector = DailyTails().add(30, tau_h, 0).add(10, 2 * tau_h, 0).detector;
    EXPECT_EQ(detector.cusum().detected_at(), on_day(32));
    EXPECT_EQ(detector.cusum().onset_at(), on_day(29) + 12 * kHour);
    EXPECT_NEAR(detector.baseline_tau_h().value(), tau_h, 1e-9);
  }
}

TEST(Wlcusum, IgnoresFallsAndLoneOutliers) {
  EXPECT_FALSE(DailyTails().add(30, 1).add(30, 0.4).detector.cusum().detected_at());
  EXPECT_FALSE(DailyTails().add(30, 1).add(1, 50).add(30, 1).detector.cusum().detected_at());
  EXPECT_TRUE(DailyTails().add(2, 1).add(1, 50).add(9, 1).add(6, 2).detector.cusum().detected_at())
      << "an outlier in the baseline must not blind it";
}

TEST(Wlcusum, MeetsItsFalseAlarmTarget) {
  for (const double sd : {0.1, 0.3}) {
    constexpr int kPanels = 200;
    constexpr int kTails = 100;
    int alarms = 0;
    for (std::uint64_t seed = 0; seed < kPanels; ++seed) {
      DailyTails panel{.options = {.tail_sd = sd, .tails_per_false_alarm = 1000},
                       .random = Random(mix_seed(1, seed))};
      if (panel.add(kTails, 1, sd).detector.cusum().detected_at()) ++alarms;
    }
    EXPECT_LE(alarms, kPanels * kTails / 1000) << sd;
  }
}

TEST(Wlcusum, AnExplicitThresholdOverridesTheTarget) {
  EXPECT_DOUBLE_EQ(threshold_of({.tails_per_false_alarm = std::exp(7)}), 7);
  DailyTails panel{.options = {.threshold = 200}};
  EXPECT_FALSE(panel.add(30, 1).add(10, 2).detector.cusum().detected_at());
  EXPECT_TRUE(panel.add(30, 2).detector.cusum().detected_at());
}

TEST(Wlcusum, ADeclarationStandsUntilItIsOverruled) {
  DailyTails panel;
  const auto detected_at = panel.add(20, 1).add(8, 2).detector.cusum().detected_at();
  ASSERT_TRUE(detected_at);
  EXPECT_EQ(DailyTails(panel).add(50, 1).detector.cusum().detected_at(), detected_at);

  panel.detector.overrule(on_day(panel.day));
  EXPECT_FALSE(panel.add(30, 2).detector.cusum().detected_at());
  EXPECT_TRUE(panel.add(8, 4).detector.cusum().detected_at());
}

TEST(Wlcusum, SkipsValuesThatAreNoTimeConstant) {
  Wlcusum detector;
  for (const double tau_h : {0.0, -1.0, std::nan(""), std::numeric_limits<double>::infinity()}) {
    EXPECT_FALSE(detector.add({}, on_day(0), tau_h)) << tau_h;
  }
  EXPECT_EQ(detector.tau_h(), std::nullopt);
}

TEST(Wlcusum, StaysSmallAndResumesFromASnapshot) {
  DailyTails panel;
  ArchiveWriter writer;
  writer(panel.add(500, 1).add(1, 2).detector);
  const std::string bytes = writer.take();
  EXPECT_LT(bytes.size(), 1200);

  DailyTails restored = panel;
  restored.detector = {};
  ArchiveReader reader(bytes);
  reader(restored.detector);
  EXPECT_EQ(restored.add(5, 2).detector.cusum().statistic(),
            panel.add(5, 2).detector.cusum().statistic());
  EXPECT_EQ(restored.detector.cusum().onset_at(), panel.detector.cusum().onset_at());
}

// The false-alarm bound rests on this: E[f(x - δ) / f(x)] = 1 while the panel is sound.
TEST(Baseline, EvidenceIsALogLikelihoodRatio) {
  const Baseline baseline{.centre = 0.3, .scale = 0.2, .degrees = 8};
  Random random(1);
  double sum = 0;
  for (int i = 0; i < 100'000; ++i)
    sum += std::exp(baseline.evidence(0.3 + 0.2 * random.student_t(8), 0.25));
  EXPECT_NEAR(sum / 100'000, 1, 0.02);
}

TEST(Baseline, AShortOneLeansOnThePrior) {
  const WlcusumOptions options{.typical_tau_h = std::exp(1), .panel_sd = 0.1, .tail_sd = 0.2};
  EXPECT_DOUBLE_EQ(estimate_baseline(std::vector{0.0}, {}, options).centre, 0.8);  // 0.04 / 0.05
  EXPECT_LT(estimate_baseline(std::vector<double>(60), {}, options).centre, 0.01);
}

TEST(Baseline, SpellsOfWeatherCountForLess) {
  std::vector<double> spells;
  std::vector<double> alternating;
  for (int i = 0; i < 60; ++i) {
    spells.push_back(i / 6 % 2 * 0.5);
    alternating.push_back(i % 2 * 0.5);
  }
  EXPECT_GT(estimate_baseline(spells, {}, {}).redundancy, 3);
  EXPECT_EQ(estimate_baseline(alternating, {}, {}).redundancy, 1);
}

}  // namespace
}  // namespace patina
