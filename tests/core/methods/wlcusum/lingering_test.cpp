#include "core/methods/wlcusum/lingering.h"

#include <cmath>
#include <utility>

#include <gtest/gtest.h>

#include "core/base/archive.h"
#include "core/base/random.h"

namespace patina {
namespace {

// One panel, with a deep dry-off each day unless told otherwise.
struct DailyDryOffs {
  LingeringOptions options;
  DryOff::Weather weather{.depth = 4, .rh = 55, .conductance = 0.05};
  std::optional<double> sisters;
  Duration step = kDay;
  Time now{20'000 * kDay};
  LingeringCusum detector;

  DailyDryOffs& add(int count, double share) {
    for (int i = 0; i < count; ++i, now += step) {
      detector.add(options, {now, weather, share, sisters});
    }
    return *this;
  }
  int count_until_declared(double share) {
    int count = 0;
    for (; count < 100 && !declared(); ++count) add(1, share);
    return count;
  }
  bool declared() const { return detector.cusum().detected_at().has_value(); }
  double statistic() const { return detector.cusum().statistic(); }
};

TEST(Lingering, DeclaresALastingChangeAndDatesItsOnset) {
  DailyDryOffs panel;
  const Time changed_at = panel.add(40, 0).now;
  EXPECT_EQ(panel.count_until_declared(0.2), 4);  // Each gives about the most, 3, toward 11.05.
  EXPECT_EQ(format_time(panel.detector.cusum().onset_at().value()),
            format_time(changed_at - 12 * kHour));
}

TEST(Lingering, TheEvidenceIsABernoulliLikelihoodRatio) {
  DailyDryOffs panel;
  for (int i = 0; i < 10; ++i) panel.add(1, 0.3).add(3, 0);
  // Every fourth of 40 lingered, and each weighs 0.988 of the next. The prior adds one more, of
  // which 0.1 + 0.9 / 17 did.
  const double all = (1 - std::pow(0.988, 40)) / (1 - 0.988);
  const double lingered = std::pow(0.988, 3) * (1 - std::pow(0.988, 40)) / (1 - std::pow(0.988, 4));
  const double sound = (lingered + 0.1 + 0.9 / 17) / (all + 1);
  const double lingering = std::log((1 - 0.1 * (1 - sound)) / sound);
  EXPECT_NEAR(panel.add(1, 0.3).statistic(), lingering, 1e-6);
  const double before = panel.add(3, 0.3).statistic();
  EXPECT_NEAR(panel.add(1, 0).statistic(), before + std::log(0.1), 1e-6);
}

TEST(Lingering, MeetsItsFalseAlarmTargetHoweverOftenASoundPanelLingers) {
  constexpr int kPanels = 30;
  constexpr int kDryOffs = 300;
  Random random(1);
  for (const double chance : {0.1, 0.3, 0.6}) {
    int alarms = 0;
    for (int i = 0; i < kPanels; ++i) {
      DailyDryOffs panel{.options = {.dry_offs_per_false_alarm = 3000}};
      for (int k = 0; k < kDryOffs; ++k) {
        panel.add(1, random.uniform() < chance ? random.uniform() : 0);
      }
      alarms += panel.declared() ? 1 : 0;
    }
    EXPECT_LE(alarms, kPanels * kDryOffs / 3000) << chance;
  }
}

TEST(Lingering, ADampSpellIsNoFailure) {
  DailyDryOffs panel;
  panel.add(40, 0).weather = {.depth = 1.8, .rh = 88, .conductance = 0.4};
  EXPECT_LT(panel.add(40, 0.4).statistic(), 3);
}

TEST(Lingering, AShallowDryOffCountsForLessThanADeepOne) {
  for (const auto& [depth, most] :
       {std::pair(1.7, 2.2), std::pair(2.6, 2.6), std::pair(8.0, 3.0)}) {
    DailyDryOffs panel{.weather = {.depth = depth, .rh = 55, .conductance = 0.05}};
    EXPECT_NEAR(panel.add(90, 0).add(1, 0.5).statistic(), most, 1e-6);
  }
}

TEST(Lingering, OneDaysShowersCountAsLittleMoreThanOne) {
  DailyDryOffs panel;
  panel.add(40, 0).step = 90 * kMinute;
  EXPECT_LT(panel.add(9, 0.3).statistic(), 2 * 3);  // One gives at most 3.
}

TEST(Lingering, SistersThatLingerTooDelayADeclarationButDoNotPreventIt) {
  DailyDryOffs alone{.sisters = 0.0};
  DailyDryOffs together = alone.add(40, 0);
  together.sisters = 0.2;
  const int needed_alone = alone.count_until_declared(0.2);
  const int needed_together = together.count_until_declared(0.2);
  EXPECT_GT(needed_together, needed_alone);
  EXPECT_LE(needed_together, 2 * needed_alone);
}

TEST(Lingering, ADeclarationStandsUntilItIsOverruled) {
  DailyDryOffs panel;
  EXPECT_TRUE(DailyDryOffs(panel.add(30, 0).add(12, 0.2)).add(50, 0).declared());
  panel.detector.overrule(panel.now);
  EXPECT_FALSE(panel.add(50, 0.2).declared()) << "that lingering is the baseline now";
}

TEST(Lingering, SkipsNumbersThatAreOutOfRange) {
  DailyDryOffs panel;
  panel.add(1, -1).add(1, 2).add(1, std::nan("")).weather.depth = 0;
  EXPECT_EQ(panel.add(1, 0.5).detector.lingering(), std::nullopt);
}

TEST(Lingering, StaysSmallAndResumesFromASnapshot) {
  DailyDryOffs panel{.options = {.dry_offs_per_false_alarm = 1e100}};
  ArchiveWriter writer;
  writer(panel.add(1000, 0).add(1000, 0.2).detector);
  const std::string bytes = writer.take();
  EXPECT_LT(bytes.size(), 3000);

  DailyDryOffs restored{.options = panel.options, .now = panel.now};
  ArchiveReader reader(bytes);
  reader(restored.detector);
  EXPECT_EQ(restored.add(5, 0.3).statistic(), panel.add(5, 0.3).statistic());
}

}  // namespace
}  // namespace patina
