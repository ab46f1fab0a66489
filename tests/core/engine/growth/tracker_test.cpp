#include "core/engine/growth/tracker.h"

#include <cmath>

#include <gmock/gmock.h>

#include "core/base/archive.h"

namespace patina {
namespace {

class GrowthTracking : public testing::Test {
 protected:
  static Time day(double number) { return *parse_time("2025-03-01") + from_days(number); }

  // Its rate is infinite on day 100.
  void watch_crack(int points, double until) {
    for (int i = 0; i < points; ++i) {
      const double now = until * i / (points - 1);
      tracker.observe(context, settings, {day(now), "1", -std::log(1 - now / 100)});
    }
  }
  Forecast forecast() const { return tracker.forecast(context, settings); }

  PanelContext context;
  GrowthSettings settings;
  GrowthTracker tracker;
};

TEST_F(GrowthTracking, LearnsUntilItHasFourPoints) {
  watch_crack(3, 30);
  EXPECT_EQ(forecast().state, State::learning);
  EXPECT_FALSE(forecast().calibrated);
  EXPECT_EQ(forecast().as_of, day(30));
  EXPECT_THAT(forecast().reason, testing::HasSubstr("Too few"));
}

TEST_F(GrowthTracking, ANoisyNewestValueAtTheLimitIsAWarning) {
  settings.options.limit = 40;
  int week = 0;
  for (const double size : {30, 36, 31, 37, 32, 38, 33, 37, 34}) {
    tracker.observe(context, settings, {day(7 * week++), "1", size});
  }
  EXPECT_FALSE(forecast().unconfirmed);
  tracker.observe(context, settings, {day(7 * week), "1", 41});
  EXPECT_EQ(forecast().state, State::warning);
  EXPECT_TRUE(forecast().unconfirmed);
  EXPECT_THAT(forecast().reason, testing::HasSubstr("newest value has reached the limit"));
}

TEST_F(GrowthTracking, OneLowValueDoesNotUndoAFailure) {
  settings.options.limit = 25;
  int year = 0;
  for (const double size : {0, 5, 10, 15, 20, 26, 30, 3}) {
    tracker.observe(context, settings, {day(365 * year++), "1", size});
  }
  EXPECT_EQ(forecast().state, State::failed);
}

TEST_F(GrowthTracking, APanelsLimitOverridesTheSettings) {
  watch_crack(41, 80);
  const Forecast free = forecast();
  EXPECT_TRUE(free.calibrated);
  EXPECT_EQ(free.details.get<bool>("accelerating"), true);
  EXPECT_LT(std::chrono::abs(*free.details.get<Time>("linear_p50") - day(100)), kDay);
  EXPECT_LT(free.days_ahead->quantiles.front(), 20);
  EXPECT_GT(free.days_ahead->quantiles.back(), 20);

  settings.options.limit = 2;
  EXPECT_LT(forecast().days_ahead->median(), 7);
  context.entry.growth_limit = 1;
  EXPECT_EQ(forecast().state, State::failed);
  EXPECT_FALSE(forecast().days_ahead);
}

TEST_F(GrowthTracking, ALongSeriesStaysBoundedAndRestoresExactly) {
  watch_crack(5000, 80);
  EXPECT_EQ(tracker.points().size(), GrowthTracker::kMostPoints);
  const Forecast before = forecast();
  EXPECT_EQ(before.details.get<std::int64_t>("measurements"), 5000);
  EXPECT_NEAR(before.days_ahead->median(), 20, 1);

  ArchiveWriter writer;
  writer(tracker);
  const std::string bytes = writer.take();
  EXPECT_LT(bytes.size(), 12U * 1024);
  tracker = {};
  ArchiveReader{bytes}(tracker);
  EXPECT_EQ(forecast(), before);
}

TEST_F(GrowthTracking, OneDropoutLeavesTheWindowButASecondIsARepair) {
  watch_crack(30, 80);
  const auto median = forecast().quantile(2);
  tracker.observe(context, settings, {day(81), "1", 0});
  EXPECT_EQ(forecast().quantile(2), median);
  EXPECT_THAT(forecast().reason, testing::HasSubstr("until another confirms it"));
  tracker.observe(context, settings, {day(82), "1", 0.01});
  EXPECT_EQ(forecast().state, State::learning);
}

TEST_F(GrowthTracking, OneDropoutDoesNotUndoALimitInAShortRecord) {
  settings.options.limit = 10;
  for (int at = 0; const double size : {8.0, 9.0, 10.5, 0.0})
    tracker.observe(context, settings, {day(at++), "1", size});
  EXPECT_EQ(forecast().state, State::failed);
}

}  // namespace
}  // namespace patina
