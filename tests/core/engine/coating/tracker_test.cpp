#include "core/engine/coating/tracker.h"

#include <algorithm>
#include <cmath>

#include <gmock/gmock.h>

#include "core/base/archive.h"

namespace patina {
namespace {

constexpr Time kStart = std::chrono::sys_days(std::chrono::year(2025) / 3 / 1);

// A panel in a chamber whose every day is the same.
struct DailyPanel {
  PanelContext context;
  CoatingSettings settings;
  CoatingModel model = built_in_model(Profile::chamber);
  CoatingTracker tracker;
  Time now = kStart;
  double tau_h = 1;
  bool has_events = true;
  bool has_climate = true;

  template <class T>
  void observe(const T& what) {
    tracker.observe(context, settings, model, what);
  }

  DailyPanel& live(int days) {
    for (int day = 0; day < days; ++day, now += kDay) {
      for (int hour = 2; has_events && hour < 24; hour += 8)
        observe(Event{now + hour * kHour, EventType::corrosion, 2});
      if (has_events && has_climate) {
        observe(Event{now + 10 * kHour, EventType::environment, 1});
        if (day % 2 == 0) observe(Event{now + 10 * kHour, EventType::hybrid, 2});
      }
      observe(Tail{now + 19 * kHour, tau_h * (day % 2 == 0 ? 1.03 : 0.97)});
      const double climate_h = has_climate ? 24 : 0;
      observe(Exposure{now, now + kDay, 24, 0.05, climate_h, climate_h / 3, climate_h,
                       climate_h * 3000});
    }
    return *this;
  }

  DailyPanel& inspect(Finding finding) {
    observe(Inspection{now, "1", finding});
    return *this;
  }

  Forecast forecast(const std::optional<Exposure>& open = {}) const {
    return tracker.forecast(context, settings, model, open ? open->to : now, open);
  }
  Window window() const { return forecast().days_ahead.value(); }
  double width() const { return window().quantiles.back() - window().quantiles.front(); }
  bool says(std::string_view words) const {
    return forecast().reason.find(words) != std::string::npos;
  }
  double number(std::string_view name) const {
    return forecast().details.get<double>(name).value();
  }
  std::int64_t events() const {
    return forecast().details.get<std::int64_t>("corrosion_events").value();
  }
};

TEST(CoatingTracker, LearnsForAWeekThenGivesAnUncalibratedWindow) {
  DailyPanel panel;
  EXPECT_EQ(panel.forecast().state, State::learning);
  EXPECT_FALSE(panel.live(6).forecast().days_ahead);
  EXPECT_TRUE(panel.says("needs 7 days of readings; there are 6.0"));

  const Forecast forecast = panel.live(1).forecast();
  EXPECT_EQ(forecast.state, State::ok);
  EXPECT_FALSE(forecast.calibrated);
  EXPECT_EQ(forecast.model, "built-in");
  EXPECT_TRUE(panel.says("built-in prior"));
  EXPECT_FALSE(panel.says("outdoors"));
  panel.model = built_in_model(Profile::outdoor);
  EXPECT_TRUE(panel.says("outdoors"));
}

TEST(CoatingTracker, TheBuiltInWindowIsThePapersCountAtThePanelsRate) {
  DailyPanel panel;
  panel.has_climate = false;  // Which leaves corrosion events alone.
  // A mean of 89 with a CV of 0.4 has a median of 82.6, which takes 27.5 days at three a day.
  EXPECT_NEAR(panel.live(10).window().median(), 17.5, 1);
  EXPECT_TRUE(panel.says("lacks a humidity or conductance sensor"));
}

TEST(CoatingTracker, TheWindowNarrowsAndStaysAhead) {
  DailyPanel panel;
  const double early = panel.live(7).width();
  EXPECT_LT(panel.live(18).width(), early);
  EXPECT_GT(panel.window().quantiles.front(), 0);
  const std::vector<double> curve = panel.tracker.failure_curve(
      panel.context, panel.model, panel.now, {}, panel.window().quantiles);
  for (std::size_t level = 0; level < 5; ++level)
    EXPECT_NEAR(curve.at(level), Window::kLevels[level], 1e-5);
}

TEST(CoatingTracker, TotalsIncludeTheOpenSliceAndGoOnAfterFailure) {
  DailyPanel panel;
  panel.live(20).tau_h = 2.5;
  const Forecast failed = panel.live(10).forecast(Exposure{panel.now, panel.now + kHour, 1, 0.01});
  EXPECT_EQ(failed.state, State::failed);
  EXPECT_FALSE(failed.days_ahead);
  EXPECT_EQ(panel.events(), 90);
  EXPECT_NEAR(failed.details.get<double>("charge_c").value(), 1.51, 1e-12);
  EXPECT_NEAR(to_days(failed.details.get<Time>("onset_at").value() - kStart), 20, 1);
  EXPECT_GT(failed.details.get<Time>("detected_at"), failed.details.get<Time>("onset_at"));
  EXPECT_GT(panel.number("cusum"), threshold_of(panel.settings.wlcusum));
}

TEST(CoatingTracker, ASoundInspectionOverrulesTheDetectorAndSettlesSurvival) {
  DailyPanel panel;
  EXPECT_GT(panel.live(25).number("p_undetected"), 0.05);
  panel.tau_h = 2.5;
  ASSERT_EQ(panel.live(8).forecast().state, State::failed);
  EXPECT_EQ(panel.inspect(Finding::sound).forecast().state, State::ok);
  EXPECT_EQ(panel.number("p_undetected"), 0);
  EXPECT_FALSE(panel.forecast().details.find("detected_at"));
}

TEST(CoatingTracker, DryOffsMoveTheChanceOfAnUnseenFailureBeforeAnyDeclaration) {
  DailyPanel panel{.model = built_in_model(Profile::outdoor), .tau_h = 0};  // It shows no tails.
  apply_profile(Profile::outdoor, panel.settings);
  const double without_evidence = DailyPanel(panel).live(25).number("p_undetected");
  const auto dry = [&panel](int days, double share) {
    for (int day = 0; day < days; ++day) {
      panel.live(1).observe(DryOff{panel.now - kHour, {4, 55, 0.05}, share});
    }
    return panel.number("p_undetected");
  };
  EXPECT_LT(dry(25, 0), without_evidence - 0.05);
  EXPECT_EQ(panel.forecast().state, State::ok);
  EXPECT_GT(dry(3, 0.2), 0.95);
  EXPECT_EQ(panel.forecast().state, State::warning);
  EXPECT_THAT(panel.forecast().reason, testing::HasSubstr("The coating has probably failed"));
}

TEST(CoatingTracker, BlistersAreAFailureAndRecoatingANewLife) {
  DailyPanel panel;
  const Window first_life = panel.live(10).window();
  const Forecast failed = panel.inspect(Finding::blistered).live(2).forecast();
  EXPECT_EQ(failed.state, State::failed);
  EXPECT_EQ(failed.details.get<Time>("detected_at"), kStart + 10 * kDay);

  panel.inspect(Finding::recoated);
  panel.observe(Event{panel.now - kHour, EventType::corrosion, 2});  // Confirmed late.
  EXPECT_EQ(panel.tracker.life_started(), kStart + 12 * kDay);
  EXPECT_EQ(panel.forecast().state, State::learning);
  EXPECT_EQ(panel.events(), 0);
  EXPECT_NEAR(panel.live(10).window().median(), first_life.median(), 1e-3);
}

TEST(CoatingTracker, AGapOrAnOlderCoatingIsNotTakenForNoExposure) {
  DailyPanel young;
  DailyPanel whole;
  DailyPanel gapped;
  DailyPanel fitted_late;
  young.live(8);
  whole.live(18);
  gapped.live(4).now += 10 * kDay;
  fitted_late.context.entry.coated_at = kStart - 10 * kDay;
  for (const DailyPanel& panel : {gapped.live(4), fitted_late.live(8)}) {
    EXPECT_LT(panel.window().quantiles[1], 0.75 * young.window().quantiles[1]);
    EXPECT_GT(panel.width(), whole.width());
    EXPECT_TRUE(panel.says("No readings cover 10 days"));
    EXPECT_EQ(panel.events(), 24);
  }
}

TEST(CoatingTracker, ReadingsBeforeTheCoatingDoNotCount) {
  DailyPanel panel;
  panel.context.entry.coated_at = kStart + 5 * kDay + 12 * kHour;
  EXPECT_TRUE(panel.live(3).says("not coated until 2025-03-06"));
  EXPECT_NEAR(panel.live(7).number("charge_c"), 4.5 * 0.05, 1e-12);
  EXPECT_EQ(panel.events(), 13);
}

TEST(CoatingTracker, APanelWithNoEventsOrTooManyIsToldSo) {
  DailyPanel quiet;
  quiet.has_events = false;
  EXPECT_GT(quiet.live(60).window().median(), 365);
  EXPECT_TRUE(quiet.says("no event yet"));

  DailyPanel veteran;
  EXPECT_GT(veteran.live(3650).window().median(), 365);
  EXPECT_TRUE(veteran.says("lasted longer than"));
  EXPECT_TRUE(std::ranges::is_sorted(veteran.window().quantiles));
}

TEST(CoatingTracker, ASnapshotIsSmallAndChangesNothing) {
  DailyPanel panel;
  panel.live(400).inspect(Finding::sound);
  ArchiveWriter writer;
  writer(panel.tracker);
  const std::string bytes = writer.take();
  EXPECT_LT(bytes.size(), 4000U);

  DailyPanel restored;
  restored.now = panel.now;
  ArchiveReader reader(bytes);
  reader(restored.tracker);
  EXPECT_EQ(restored.live(9).forecast(), panel.live(9).forecast());
}

TEST(CoatingTracker, SaysWhenASensorHasDiedOrTheCurrentHasNeverRisen) {
  DailyPanel panel;
  EXPECT_FALSE(panel.live(5).live(5).says("No humidity readings"));
  panel.has_climate = false;
  EXPECT_TRUE(panel.live(4).says("No humidity readings cover 4 days"));
  EXPECT_FALSE(panel.says("never been above its noise floor"));

  DailyPanel dead;
  dead.observe(Exposure{kStart, dead.now += 8 * kDay, 8 * 24});
  EXPECT_TRUE(dead.says("never been above its noise floor"));
}

}  // namespace
}  // namespace patina
