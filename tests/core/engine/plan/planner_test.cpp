// The rules, on forecasts that are made by hand.

#include "core/engine/plan/planner.h"

#include <algorithm>
#include <string>
#include <vector>

#include <gmock/gmock.h>

namespace patina {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

const Time kToday = *parse_time("2030-06-01");

Forecast window_of(Kind kind, double median, bool calibrated = true) {
  Window window{{0.6, 0.8, 1, 1.25, 1.7}, 0};
  for (double& days : window.quantiles) days *= median;
  return {.kind = kind,
          .as_of = kToday,
          .state = State::ok,
          .days_ahead = window,
          .calibrated = calibrated};
}

Forecast with(Forecast forecast, const Record& details) {
  forecast.details = details;
  return forecast;
}

class PlanRules : public testing::Test {
 protected:
  Plan plan(const std::vector<Forecast>& forecasts) const {
    PlanBasis whole = basis;
    for (const Forecast& forecast : forecasts) {
      whole.parts.push_back({&forecast, kToday - 30 * kDay, follows_readings(forecast.kind)});
    }
    return make_plan(context, {}, 30 * kDay, whole);
  }
  std::string_view action(const std::vector<Forecast>& forecasts) const {
    return name_of(plan(forecasts).action);
  }

  PanelContext context;
  PlanBasis basis{.as_of = kToday};
};

TEST_F(PlanRules, TheEarliestWorkDecidesAndTheWindowIsOfTheFirstFailure) {
  const Forecast crack = window_of(Kind::growth, 200);
  const Plan alone = plan({crack});
  for (std::size_t i = 0; i < alone.window.size(); ++i)
    EXPECT_EQ(alone.window[i], crack.quantile(i));

  const Plan both = plan({crack, window_of(Kind::thickness, 220)});
  EXPECT_EQ(name_of(both.action), "schedule");
  EXPECT_EQ(both.kind, Kind::growth);
  EXPECT_EQ(both.due, alone.due);
  EXPECT_LT(both.due, both.window[0]);
  EXPECT_LT(both.window[0], alone.window[0]);
  EXPECT_EQ(both.window[4], alone.window[4]);
  EXPECT_EQ(both.p_failed, 0);
}

TEST_F(PlanRules, AnUnusualExposureIsNamedBesideTheScheduledWork) {
  Forecast coating = window_of(Kind::coating, 200);
  const Plan usual = plan({coating});
  coating.unlike_fleet = true;
  EXPECT_TRUE(plan({coating}).unlike_fleet);
  EXPECT_THAT(plan({coating}).why, testing::StartsWith(usual.why + " Its exposure is unlike"));
}

TEST_F(PlanRules, TooFewMeasurementsCallForAnotherAndAtOnceNearTheLimit) {
  const auto crack_of = [](double size) {
    return with({.kind = Kind::growth, .as_of = kToday},
                Record().add("value", size).add("limit", 2.3));
  };
  EXPECT_EQ(action({crack_of(1)}), "inspect");
  EXPECT_EQ(plan({crack_of(1)}).due, kToday + 90 * kDay);
  EXPECT_EQ(plan({crack_of(2.29)}).due, kToday);
  EXPECT_THAT(plan({crack_of(2.29), window_of(Kind::thickness, 200)}).why,
              HasSubstr("Measure it again. Planned work for thickness is due on"));
  EXPECT_EQ(action({{.kind = Kind::growth, .as_of = kToday}}), "none");  // It has no limit.
}

TEST_F(PlanRules, ADearerFailureBringsTheWorkForward) {
  Time later = kLatestTime;
  for (const double ratio : {2.0, 10.0, 100.0}) {
    context.entry.cost_ratio = ratio;
    const Time due = plan({window_of(Kind::growth, 200)}).due.value();
    EXPECT_LT(due, later) << ratio;
    later = due;
  }
  context.entry.cost_ratio = 0.5;
  EXPECT_EQ(action({window_of(Kind::growth, 200)}), "none");
}

TEST_F(PlanRules, MonitoringAllowsALaterDateButNoneBeyondTheSafeOne) {
  const Forecast loss = window_of(Kind::metal_loss, 2000);
  EXPECT_GT(plan({loss}).due, plan({window_of(Kind::growth, 2000)}).due);
  EXPECT_LT(plan({loss}).due, loss.quantile(1));
}

TEST_F(PlanRules, AFailureIsARepairWhateverElseIsKnown) {
  const Forecast failed{.as_of = kToday,
                        .state = State::failed,
                        .details = Record().add("detected_at", kToday - 50 * kHour)};
  const Plan repair = plan({failed, window_of(Kind::growth, 2)});
  EXPECT_EQ(name_of(repair.action), "repair");
  EXPECT_EQ(repair.due, kToday - 3 * kDay);
  EXPECT_EQ(repair.p_failed, 1);
  EXPECT_EQ(repair.why, "The coating had failed by 2030-05-29.");
}

TEST_F(PlanRules, DoubtWhetherItHasFailedIsAnInspection) {
  Forecast wild = window_of(Kind::growth, 900);
  wild.warn_of_unconfirmed_value();
  const Record gap =
      Record().add("loss", 6.0).add("unmeasured_loss", 4.0).add("loss_sd", 5.0).add("limit", 10.0);
  for (const Forecast& forecast :
       {with(window_of(Kind::coating, 900), Record().add("p_undetected", 0.3)),
        with(window_of(Kind::coating, 900, false), Record().add("p_undetected", 0.6)),
        with(window_of(Kind::thickness, 900), Record().add("p_limit_reached", 0.3)),
        with(window_of(Kind::thickness, 900), Record().add("thinnest_below_limit", true)),
        with(window_of(Kind::metal_loss, 900), gap), wild}) {
    const Plan inspection = plan({forecast});
    EXPECT_EQ(name_of(inspection.action), "inspect") << inspection.why;
    EXPECT_EQ(inspection.due, kToday) << inspection.why;
  }
  EXPECT_EQ(plan({with(window_of(Kind::metal_loss, 900), gap)}).p_failed, 0.5);
}

TEST_F(PlanRules, AnOldWindowCountsAndAnInspectionLeavesTheWorkOverdue) {
  const Plan fresh = plan({window_of(Kind::thickness, 200)});
  basis.as_of = kToday + 200 * kDay;
  const Plan old = plan({window_of(Kind::thickness, 200)});
  EXPECT_EQ(old.p_failed, 0.5);
  EXPECT_EQ(name_of(old.action), "inspect");
  EXPECT_EQ(old.due, fresh.due);
  EXPECT_THAT(old.why, HasSubstr("the chance is 50 %. Planned work fell due on"));
}

TEST_F(PlanRules, AnUncalibratedWindowNeverSchedulesWork) {
  EXPECT_EQ(action({window_of(Kind::coating, 2, false)}), "none");
  EXPECT_EQ(action({window_of(Kind::metal_loss, 2, false)}), "none");
  EXPECT_EQ(action({window_of(Kind::growth, 20, false)}), "inspect");

  const Plan mixed = plan({window_of(Kind::coating, 20, false), window_of(Kind::growth, 900)});
  EXPECT_EQ(mixed.due, plan({window_of(Kind::growth, 900)}).due);
  EXPECT_FALSE(mixed.calibrated);
  EXPECT_THAT(mixed.why, HasSubstr("The coating window is not calibrated"));

  basis.as_of = kToday + 3 * kDay;
  EXPECT_EQ(action({window_of(Kind::metal_loss, 2, false)}), "inspect");
}

TEST_F(PlanRules, ACoatingThatIsNotKnownIsInspectedAtIntervals) {
  basis.seen_sound_at = kToday - 10 * kDay;
  const Plan blind = plan({with(window_of(Kind::coating, 9, false), Record().add("known", false))});
  EXPECT_EQ(name_of(blind.action), "inspect");
  EXPECT_EQ(blind.due, kToday + 80 * kDay);
}

TEST_F(PlanRules, AWindowThatMayNeverCloseIsStillLookedAt) {
  Forecast crack = window_of(Kind::growth, 0);
  crack.days_ahead = Window{{100, 2000, kNever, kNever, kNever}, 0.6};
  const Plan wide = plan({crack, window_of(Kind::surface, 1e6)});
  EXPECT_EQ(name_of(wide.action), "inspect");
  EXPECT_GT(wide.due, crack.quantile(0));
  EXPECT_LT(wide.due, crack.quantile(1));

  crack.days_ahead = Window();
  const Plan safe = plan({crack});
  EXPECT_EQ(name_of(safe.action), "none");
  EXPECT_EQ(safe.due, std::nullopt);
  EXPECT_THAT(safe.why, HasSubstr("unlikely to reach its limit within the horizon"));
}

TEST_F(PlanRules, NoWindowGivesNoChanceOfFailure) {
  const Plan learning = plan({Forecast{.as_of = kToday, .reason = "It is new."}});
  EXPECT_EQ(learning.p_failed, std::nullopt);
  EXPECT_EQ(learning.why, "There is no coating window yet. It is new.");
}

TEST(PlanOrder, IsRepairsThenInspectionsThatAreDueThenDates) {
  const auto job = [](const char* panel, Action action, std::optional<int> days) {
    Plan plan{.panel = panel, .as_of = kToday, .action = action};
    if (days) plan.due = kToday + *days * kDay;
    return plan;
  };
  std::vector<Plan> plans = {job("a", Action::none, {}),   job("b", Action::schedule, 9),
                             job("c", Action::inspect, 5), job("d", Action::schedule, -3),
                             job("e", Action::inspect, 0), job("f", Action::repair, 0)};
  std::ranges::sort(plans, is_more_urgent);
  std::vector<std::string> order;
  order.reserve(plans.size());
  for (const Plan& plan : plans)
    order.push_back(plan.panel + (plan.is_overdue_at(kToday + kHour) ? "!" : ""));
  EXPECT_THAT(order, ElementsAre("f!", "e", "d!", "c", "b", "a"));
}

}  // namespace
}  // namespace patina
