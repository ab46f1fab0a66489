#include "core/report/fleet/work_list.h"

#include <gmock/gmock.h>

#include "core/report/fleet/fleet_report.h"
#include "core/report/fleet/work_table.h"

namespace patina {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

constexpr Time kMidnight = std::chrono::sys_days(std::chrono::year(2025) / 6 / 1);
constexpr Time kNoon = kMidnight + 12 * kHour;

Plan job(const std::string& panel, int days, const std::string& location = "") {
  const Time due = kMidnight + days * kDay;
  return {.panel = panel,
          .as_of = kMidnight - 5 * kDay,
          .action = Action::schedule,
          .due = due,
          .kind = Kind::coating,
          .p_failed = 0.25,
          .window = {due, due + kDay, due + 2 * kDay, due + 3 * kDay, due + 20 * kDay},
          .calibrated = true,
          .location = location};
}

void add_platform(SiteView& site, const std::string& name, std::vector<Plan> plans,
                  std::vector<Forecast> forecasts = {}) {
  PlatformView view{.status = {name}, .forecasts = std::move(forecasts)};
  view.plans = std::move(plans);
  for (Plan& plan : view.plans) plan.platform = name;
  site.fleet.push_back(std::make_shared<PlatformView>(std::move(view)));
}

std::string order_of(const std::vector<WorkItem>& items) {
  std::string order;
  for (const WorkItem& item : items) {
    order +=
        fmt::format("{}/{} {}, ", item.platform->status.platform, item.panel, name_of(item.period));
  }
  return order;
}

TEST(WorkList, PeriodsBeginOnTheirDays) {
  for (const auto& [days, period] : {std::pair(-1, "overdue"),
                                     {0, "week"},
                                     {6, "week"},
                                     {7, "month"},
                                     {29, "month"},
                                     {30, "later"}}) {
    EXPECT_EQ(name_of(period_of(job("1", days), kNoon)), period) << days;
  }
  EXPECT_EQ(name_of(period_of(job("1", -6), Time())), "overdue") << "under a clock that is unset";
}

TEST(WorkList, EveryPanelAndEveryEmptyPlatformHasOneRowAndNoFailureHides) {
  SiteView site;
  add_platform(site, "bare", {});
  add_platform(site, "dock", {job("a", 40), job("b", 3), {.panel = "c"}, {.panel = "d"}},
               {{.panel = "a", .state = State::ok},
                {.panel = "a", .kind = Kind::metal_loss, .state = State::ok},
                {.panel = "c", .state = State::ok},
                {.panel = "d", .state = State::warning},
                {.panel = "planless", .state = State::failed}});
  EXPECT_EQ(order_of(list_work({&site, 1}, kNoon)),
            "dock/planless overdue, dock/b week, dock/a later, dock/d none, dock/c none, "
            "bare/ none, ");
}

TEST(WorkList, AGroupMovesUpToItsMostUrgentJobAndCountsItsLaterOnes) {
  SiteView site;
  add_platform(site, "p", {job("1", 1, "quay"), job("2", 4, "roof"), job("3", 20, "quay")});
  add_platform(site, "q", {job("1", 2, "roof"), job("2", 5, "quay"), job("3", 50, "quay")});
  const std::vector<WorkItem> all = list_work({&site, 1}, kNoon);
  std::vector<WorkItem> items = all;
  gather_groups(items, Grouping::platform);
  EXPECT_EQ(order_of(items), "p/1 week, p/2 week, q/1 week, q/2 week, p/3 month, q/3 later, ");
  items = all;
  gather_groups(items, Grouping::location);
  EXPECT_EQ(order_of(items), "p/1 week, q/2 week, q/1 week, p/2 week, p/3 month, q/3 later, ");
  EXPECT_THAT(work_table(items, all, {kNoon, Grouping::location}).markup(),
              AllOf(HasSubstr("rowspan='2'><bdi>quay</bdi> <span class='more'>+1 this month"),
                    HasSubstr("rowspan='2'><bdi>roof</bdi><small>"),
                    HasSubstr("2025-06-02 <small>in 1 day"), HasSubstr("25 % chance")));
}

TEST(WorkList, NoRowOfASiteThatIsCutOffSaysOk) {
  SiteView site{.name = "north"};
  add_platform(site, "dock", {{.panel = "1"}}, {{.panel = "1", .state = State::ok}});
  const auto table = [&site] {
    return work_table(list_work({&site, 1}, kNoon), {}, {kNoon}).markup();
  };
  EXPECT_THAT(table(), HasSubstr(">OK<"));
  site.link = Link::cut_off;
  EXPECT_THAT(table(), AllOf(Not(HasSubstr(">OK<")), HasSubstr(">cut off<")));
}

TEST(WorkList, ARoutineInspectionGivesItsReasonAndSaysThatTheStateIsNotKnown) {
  Plan plan = job("1", 60);
  plan.action = Action::inspect;
  plan.why = "No model has been fitted.";
  SiteView site;
  add_platform(site, "dock", {plan},
               {{.panel = "1", .state = State::ok, .details = Record().add("known", false)}});
  EXPECT_THAT(work_table(list_work({&site, 1}, kNoon), {}, {kNoon}).markup(),
              AllOf(HasSubstr("coating</small> <span class='badge not-known'>"),
                    HasSubstr("<small>No model has been fitted.</small>")));
}

TEST(FleetReport, TheFirstPageCountsTheWorkAndWhatToDistrust) {
  Plan repair = job("a", -2);
  repair.action = Action::repair;
  repair.p_failed = 1;
  SiteView site;
  add_platform(site, "dock",
               {repair, job("b", 1), job("c", 29), job("d", 30), job("e", 90), {.panel = "f"}});
  const std::string html = fleet_report("Fleet", site, list_work({&site, 1}, kNoon), kNoon, {});
  EXPECT_THAT(
      html.substr(0, html.find("id='work'")),
      AllOf(HasSubstr("<b>1 repair and 2 scheduled jobs</b>"),
            HasSubstr("calibrated window: 4 panels"), HasSubstr("20 days wide"),
            HasSubstr("Not calibrated: 1 panel"), HasSubstr("undetected failures: 1 panel")));
}

}  // namespace
}  // namespace patina
