#include "daemon/pacer.h"

#include <functional>

#include <gmock/gmock.h>

namespace patina::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

constexpr Time kFirstReading = std::chrono::sys_days(std::chrono::year(2025) / 6 / 1);

Pacer::Instant at(Duration since_start) {
  return Pacer::Instant() + since_start;
}

// Two panels that fail in 100 days, as the reading at that time shows them.
PlatformView view_after(Duration elapsed) {
  const Time now = kFirstReading + elapsed;
  PlatformView view{.status = {.platform = "dock", .last_reading = now}};
  for (const char* panel : {"a", "b"}) {
    view.forecasts.push_back({.panel = panel,
                              .as_of = now,
                              .state = State::ok,
                              .days_ahead = Window{{60, 80, 100, 120, 140}, 0}});
    view.plans.push_back({.panel = panel,
                          .as_of = now,
                          .action = Action::schedule,
                          .due = kFirstReading + 60 * kDay});
  }
  view.exposure.climate.add(kFirstReading, now, {.rh_h = to_hours(elapsed)});
  return view;
}

class Pacing : public testing::Test {
 protected:
  Pacing() { pace(Duration(0)); }

  PlatformView pace(Duration elapsed, const std::function<void(PlatformView&)>& change = {}) {
    auto view = std::make_shared<PlatformView>(view_after(elapsed));
    if (change) change(*view);
    return *pacer.pace(view, at(elapsed));
  }

  Pacer pacer{kHour};
};

// The minutes from which each part is: two forecasts, two plans, the status and the exposure.
std::vector<Duration::rep> minutes_of(const PlatformView& view) {
  std::vector<Duration::rep> minutes;
  const auto add = [&minutes](Time time) { minutes.push_back((time - kFirstReading) / kMinute); };
  for (const Forecast& forecast : view.forecasts) add(forecast.as_of);
  for (const Plan& plan : view.plans) add(plan.as_of);
  add(view.status.last_reading.value());
  add(view.exposure.climate.to().value());
  return minutes;
}

TEST_F(Pacing, OrdinaryChangesWaitAndTheNewestFollowsWithoutAnotherReading) {
  EXPECT_THAT(minutes_of(pace(5 * kMinute)), ElementsAre(0, 0, 0, 0, 0, 0));
  EXPECT_THAT(minutes_of(pace(10 * kMinute)), ElementsAre(0, 0, 0, 0, 0, 0));
  EXPECT_EQ(pacer.time_until_due(at(10 * kMinute)), 50 * kMinute);
  EXPECT_THAT(pacer.take_due(at(kHour - kSecond)), IsEmpty());
  EXPECT_THAT(pacer.take_due(at(kHour)), ElementsAre("dock"));
  const auto newest = std::make_shared<PlatformView>(view_after(10 * kMinute));
  EXPECT_THAT(minutes_of(*pacer.pace(newest, at(kHour))), ElementsAre(10, 10, 10, 10, 10, 10));
  EXPECT_THAT(pacer.take_due(at(9 * kHour)), IsEmpty());
}

TEST_F(Pacing, AChangeOfStateOrActionGoesAtOnceAndAlone) {
  const auto worsen = [](PlatformView& view) {
    view.forecasts[1].state = State::warning;
    view.plans[1].action = Action::inspect;
  };
  EXPECT_THAT(minutes_of(pace(5 * kMinute, worsen)), ElementsAre(0, 5, 0, 5, 0, 0));
  EXPECT_THAT(minutes_of(pace(kHour, worsen)), ElementsAre(60, 5, 60, 5, 60, 60));
  EXPECT_EQ(pacer.time_until_due(at(kHour)), 5 * kMinute);
}

TEST_F(Pacing, OnlyADateThatComesMuchEarlierGoesAtOnce) {
  const auto days_left = [](int days) {
    return [days](PlatformView& view) {
      view.forecasts[0].days_ahead->quantiles[0] = days;
      view.plans[0].due = kFirstReading + days * kDay;
    };
  };
  EXPECT_THAT(minutes_of(pace(5 * kMinute, days_left(79))), ElementsAre(0, 0, 0, 0, 0, 0));
  EXPECT_THAT(minutes_of(pace(10 * kMinute, days_left(50))), ElementsAre(0, 0, 0, 0, 0, 0));
  EXPECT_THAT(minutes_of(pace(15 * kMinute, days_left(44))), ElementsAre(15, 0, 15, 0, 0, 0));
  EXPECT_THAT(minutes_of(pace(20 * kMinute, days_left(60))), ElementsAre(15, 0, 15, 0, 0, 0));
}

TEST_F(Pacing, SilenceFaultsAndPanelsThatComeOrGoDoNotWait) {
  EXPECT_TRUE(pace(kMinute, [](PlatformView& view) { view.status.stale = true; }).status.stale);
  EXPECT_FALSE(pace(2 * kMinute).status.stale);
  const PlatformView changed = pace(3 * kMinute, [](PlatformView& view) {
    view.status.faults = {"The humidity is stuck."};
    view.forecasts[1].panel = "c";
    view.plans.pop_back();
  });
  EXPECT_THAT(minutes_of(changed), ElementsAre(0, 3, 0, 3, 0));
}

TEST_F(Pacing, AfterAReloadOneChangeGoesAtOnceAndTheNewIntervalHolds) {
  pacer.restart(10 * kMinute);
  EXPECT_THAT(minutes_of(pace(kMinute)), ElementsAre(1, 1, 1, 1, 1, 1));
  EXPECT_THAT(minutes_of(pace(2 * kMinute)), ElementsAre(1, 1, 1, 1, 1, 1));
  EXPECT_EQ(pacer.time_until_due(at(2 * kMinute)), 9 * kMinute);
  pacer.restart(Duration(0));
  EXPECT_THAT(minutes_of(pace(3 * kMinute)), ElementsAre(3, 3, 3, 3, 3, 3));
}

}  // namespace
}  // namespace patina::test
