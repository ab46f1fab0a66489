#include "daemon/http/site.h"

#include <atomic>

#include <gmock/gmock.h>

#include "core/base/error.h"
#include "core/domain/exposure_records.h"
#include "core/engine/platform.h"
#include "core/engine/setup.h"
#include "core/report/format.h"
#include "daemon/http/query.h"
#include "tests/daemon/http/client/client.h"
#include "tests/support/json.h"
#include "tests/support/process.h"
#include "tools/simulator/simulated_platform.h"

namespace patina::test {
namespace {

using ::testing::AllOf;
using ::testing::ContainsRegex;
using ::testing::HasSubstr;
using ::testing::Not;

constexpr Time kToday = std::chrono::sys_days(std::chrono::year(2025) / 6 / 1);

Forecast coating_window(std::string platform, std::string panel, double median_days) {
  return {.platform = std::move(platform),
          .panel = std::move(panel),
          .as_of = kToday,
          .state = State::ok,
          .days_ahead =
              Window{{median_days / 2, median_days - 1, median_days, median_days + 1, kNever}, 0.1},
          .calibrated = true};
}

// Work is due at the median, which is enough to give the list an order.
Plan plan_from(const Forecast& forecast) {
  Plan plan{.platform = forecast.platform, .panel = forecast.panel, .as_of = forecast.as_of};
  plan.due = forecast.state == State::failed ? forecast.as_of : forecast.quantile(2);
  if (!plan.due) return plan;
  plan.action = forecast.state == State::failed ? Action::repair : Action::schedule;
  plan.kind = forecast.kind;
  for (std::size_t level = 0; level < 5; ++level) plan.window[level] = forecast.quantile(level);
  plan.calibrated = true;
  return plan;
}

// A site on sources that the test sets. It changes them only between requests.
class SiteTest : public ::testing::Test {
 protected:
  std::string page(std::string_view target) const { return fetch(site_.address(), target).body; }

  PlatformView& add_platform(const std::string& name, std::vector<Forecast> forecasts) {
    const auto view = std::make_shared<PlatformView>(
        PlatformView{{.platform = name, .last_reading = kToday}, std::move(forecasts)});
    for (const Forecast& forecast : view->forecasts) {
      if (view->plans.empty() || view->plans.back().panel != forecast.panel) {
        view->plans.push_back(plan_from(forecast));
      }
    }
    fleet_.push_back(view);
    return *view;
  }

  std::vector<std::shared_ptr<const PlatformView>> fleet_;
  DaemonStats stats_{.connected = true};
  std::shared_ptr<const patina::Setup> setup_ =
      std::make_shared<const patina::Setup>(patina::Setup::built_in(Profile::chamber));
  std::function<void(const InputSink&)> inputs_ = [](const InputSink&) {};
  const Site site_{{.listen = "127.0.0.1:0"},
                   {[this] { return fleet_; }, [this] { return stats_; }, [this] { return setup_; },
                    [this](Platform& platform) {
                      inputs_([&platform](const Input& input) { platform.add(input); });
                      platform.settle();
                    },
                    "yard/v1", "tcp://broker.example:1884", [] { return kToday; }}};
};

TEST_F(SiteTest, WithNoDataShowsHowToSendSome) {
  EXPECT_THAT(page("/"),
              HasSubstr("-h broker.example -p 1884 -q 1 -t 'yard/v1/in/dock-01/readings'"));
  EXPECT_EQ(page("/api/v1/forecasts"), "[]\n");
  EXPECT_THAT(page("/exposure"), HasSubstr("Nothing has been measured yet"));
  EXPECT_EQ(fetch(site_.address(), "/panel?platform=a&panel=1").status, 404);
}

TEST_F(SiteTest, OnlyFailingStorageIsIllHealth) {
  EXPECT_EQ(page("/healthz"), "ok\n");
  stats_.connected = false;
  EXPECT_EQ(fetch(site_.address(), "/healthz").status, 200);
  EXPECT_THAT(page("/healthz"), HasSubstr("not connected"));
  stats_.commit_error = "the disk is full";
  EXPECT_EQ(fetch(site_.address(), "/healthz").status, 503);
  EXPECT_THAT(page("/healthz"), HasSubstr("the disk is full"));
  EXPECT_THAT(page("/"), HasSubstr("the disk is full"));
}

TEST_F(SiteTest, ListsWorkByItsDateAndMarksWhatToDistrust) {
  PlatformView& dock = add_platform(
      "dock", {coating_window("dock", "a", 90),
               coating_window("dock", "b", 60),
               coating_window("dock", "c", 70),
               {.platform = "dock", .panel = "d", .as_of = kToday},
               {.platform = "dock", .panel = "e", .as_of = kToday, .state = State::failed}});
  dock.forecasts[2].state = State::warning;
  EXPECT_THAT(page("/"), AllOf(ContainsRegex(">e<.*>b<.*>c<.*>a<.*>d<"), HasSubstr("2025-07-31"),
                               Not(HasSubstr("uncalibrated<")), Not(HasSubstr(">stale<"))));
  dock.plans[0].calibrated = false;
  dock.status.stale = true;
  dock.alarms.push_back({"dock", "", "silent", Severity::warning, kToday, "It has gone silent."});
  EXPECT_THAT(page("/"), AllOf(HasSubstr(">partly uncalibrated<"), HasSubstr(">stale<"),
                               HasSubstr("It has gone silent.")));
  EXPECT_THAT(page("/?state=warning"), AllOf(HasSubstr(">c<"), Not(HasSubstr(">e<"))));
}

TEST_F(SiteTest, ThreeThousandPanelsComeInPagesAndCanBeSearched) {
  for (int i = 1000; i < 2000; ++i) {
    const std::string name = fmt::format("Ship-{}", i);
    add_platform(name, {coating_window(name, "aft", 3000 - i), coating_window(name, "bow", 4000),
                        coating_window(name, "keel", 5000)});
  }
  const std::string first = page("/");
  EXPECT_LT(first.size(), 100'000);
  EXPECT_THAT(first, AllOf(HasSubstr("1 to 50 of 3000"), HasSubstr(">Ship-1999<"),
                           Not(HasSubstr(">Ship-1949<")), HasSubstr("href='./?page=2'")));
  EXPECT_THAT(page("/?page=2&group=none"), HasSubstr(">Ship-1949<"));
  EXPECT_THAT(page("/?page=1e99"), HasSubstr("2951 to 3000 of 3000"));
  EXPECT_THAT(page("/?q=KEEL+ship-1234"), AllOf(HasSubstr(">Ship-1234<"), Not(HasSubstr(">aft<"))));
  EXPECT_THAT(page("/?q=nothing"), HasSubstr("No panel matches"));

  const std::string json = page("/api/v1/forecasts?platform=Ship-1999&panel=aft&kind=coating");
  EXPECT_EQ(parse_json(json.substr(1, json.size() - 3)).get<double>("days_left"), 1001);
  EXPECT_EQ(std::ranges::count(page("/api/v1/forecasts"), '{'), 3000);
}

TEST_F(SiteTest, TheListIsNarrowedByNamesAndPeriodsAndHasRowsForBarePlatforms) {
  PlatformView& dock =
      add_platform("dock", {coating_window("dock", "a", 3), coating_window("dock", "b", 60)});
  add_platform("mast", {});
  dock.plans[0].coating = "Epoxy";
  dock.plans[0].location = "North quay";
  dock.plans[1].asset = "Crane 7";
  for (const char* query : {"q=epoxy", "q=quay+NORTH", "location=North+quay", "due=week"}) {
    EXPECT_THAT(page(std::string("/?") + query), AllOf(HasSubstr(">a<"), Not(HasSubstr(">b<"))));
    EXPECT_EQ(std::ranges::count(page(std::string("/api/v1/plan?") + query), '{'), 1) << query;
  }
  EXPECT_THAT(page("/?group=asset&q=crane"), AllOf(HasSubstr(">Crane 7<"), Not(HasSubstr(">a<"))));
  EXPECT_THAT(page("/"), ContainsRegex(">mast<.*No panel yet"));
  EXPECT_THAT(page("/api/v1/platforms"), HasSubstr(R"("platform":"mast")"));
}

TEST_F(SiteTest, EachListComesAsJsonOrAsCsvInWhichTextStaysText) {
  const std::string name = "=1+1,\"<b>";
  PlatformView& view = add_platform(
      name, {coating_window(name, "1", 10), {.platform = name, .panel = "2", .as_of = kToday}});
  view.plans[0].location = view.plans[0].coating = "@A1<b>";
  view.alarms.push_back({name, "1", "coating", Severity::critical, kToday, "-2+3<b>"});
  const std::string cell = "\n\"'=1+1,\"\"<b>\",";
  for (const std::string list : {"plan", "alarms", "platforms", "forecasts"}) {
    const std::string json = page("/api/v1/" + list + "?panel=1");
    EXPECT_EQ(parse_json(json.substr(1, json.size() - 3)).get<std::string>("platform"), name);
    EXPECT_THAT(page("/api/v1/" + list + "?format=csv"),
                AllOf(HasSubstr(cell), Not(ContainsRegex("[,\n]\"?[-=@]"))));
    EXPECT_EQ(fetch(site_.address(), "/api/v1/" + list + "?format=xml").status, 400);
  }
  EXPECT_THAT(page("/api/v1/plan?format=csv"),
              HasSubstr(cell + "1,schedule,2025-06-11T00:00:00Z,coating,"));
  EXPECT_EQ(page("/api/v1/alarms?format=csv&platform=x&bom=1"),
            "\xef\xbb\xbfplatform,panel,kind,severity,time,text\n");
  EXPECT_THAT(page("/api/v1/forecasts?state=learning"),
              AllOf(HasSubstr(R"("panel":"2")"), Not(HasSubstr(R"("panel":"1")"))));
  EXPECT_THAT(page("/api/v1/forecasts?state=fine"), HasSubstr("state takes failed, "));
  for (const char* target : {"/", "/?group=location", "/?group=%3Cb%3E&asset=%3Cb%3E@"}) {
    EXPECT_THAT(page(target), Not(ContainsRegex("[\"13']<b>|<b>@"))) << target;
  }
}

TEST_F(SiteTest, MetricsCountUpAndKeepNamesAsText) {
  const std::string name = R"(a"} 1\ <b>)";
  add_platform(name, {coating_window(name, "1", 10)});
  stats_.rejected[1] = 7;
  stats_.commits = {2, 0, 3, 0, 0, 0, 0, 0, 0, 1};
  EXPECT_THAT(
      page("/metrics"),
      AllOf(HasSubstr("\npatina_inputs_rejected_total{reason=\"bad_value\"} 7\n"),
            HasSubstr("_bucket{le=\"0.001\"} 5\n"), HasSubstr("_bucket{le=\"+Inf\"} 6\n"),
            HasSubstr("\npatina_broker_connected 1\n"), Not(HasSubstr("p95")),
            HasSubstr(R"(time_left_seconds{platform="a\"} 1\\ <b>",panel="1",kind="coating",)"
                      "level=\"p50\"} 864000\n")));
}

std::vector<Input> inputs_of_every_kind() {
  auto options = simulator::FleetOptions::usual(Profile::chamber);
  options.length = 20 * kDay;
  simulator::SimulatedPlatform simulated(options, 0);
  std::vector<Input> inputs;
  while (const Reading* reading = simulated.next()) inputs.emplace_back(*reading);
  const Time end = time_of(inputs.back());
  for (int i = 1; i <= 8; ++i) inputs.emplace_back(Growth{end + i * kHour, "1", 10.0 / (10 - i)});
  inputs.emplace_back(Survey{end + 9 * kHour, "1", 10, {9.1, 9.4, 8.8, 9.6, 9.0}});
  inputs.emplace_back(Scan{end + 10 * kHour, "1", 2, 2, {0.1, 0.2, std::nullopt, 0.4}});
  return inputs;
}

TEST_F(SiteTest, APanelHasItsChartsAndARefreshReadsNothingAgain) {
  const std::vector<Input> inputs = inputs_of_every_kind();
  Platform platform("dock", setup_);
  for (const Input& input : inputs) platform.add(input);
  platform.settle();
  add_platform("dock", platform.forecasts()).exposure = platform.exposure();
  std::atomic<int> reads = 0;
  inputs_ = [&](const InputSink& sink) {
    ++reads;
    std::ranges::for_each(inputs, sink);
  };

  const std::string html = page("/panel?platform=dock&panel=1");
  for (const char* part :
       {"Galvanic current", "Corrosion event", "Relative humidity (%)", "Conductance (µS", "τ (h)",
        "CUSUM statistic (", ">Threshold<", "How the window has moved", "Loss (g/m²)",
        "Inverse rate", "Temperature (°C)", "depth", "class='cells'"}) {
    EXPECT_THAT(html, testing::HasSubstr(part)) << part;
  }
  EXPECT_THAT(html, testing::Not(testing::HasSubstr("Nothing to draw")));
  EXPECT_EQ(page("/panel?platform=dock&panel=1"), html);
  EXPECT_THAT(page("/panel?platform=dock&panel=1&range=7d"),
              HasSubstr("aria-current='true'>Last 7 days"));
  EXPECT_EQ(reads, 1);

  const auto wet_hours = to_record(platform.exposure()).get<double>("wet_hours");
  EXPECT_THAT(page("/exposure"), AllOf(HasSubstr("Loss against wetness"),
                                       HasSubstr('>' + to_text(wet_hours.value()) + '<')));
}

TEST_F(SiteTest, OldChartsAreShownWhileNewOnesAreMade) {
  add_platform("dock", {coating_window("dock", "1", 60)});
  const std::string target = "/panel?platform=dock&panel=1";
  inputs_ = [](const InputSink& sink) { sink(Reading{.time = kToday, .rh = 50}); };
  EXPECT_THAT(page(target), HasSubstr("Relative humidity"));

  std::atomic<bool> begun = false;
  std::atomic<bool> allowed = false;
  inputs_ = [&](const InputSink& sink) {
    begun = true;
    eventually([&] { return allowed.load(); });
    sink(Reading{.time = kToday, .temperature = 20});
  };
  fleet_.front() = std::make_shared<PlatformView>(*fleet_.front());
  EXPECT_TRUE(eventually([&] { return !page(target).empty() && begun; }));
  EXPECT_THAT(page(target), AllOf(HasSubstr("Relative humidity"), HasSubstr("newest inputs yet")));
  allowed = true;
  EXPECT_TRUE(eventually([&] { return page(target).find("(°C)") != std::string::npos; }));
}

TEST_F(SiteTest, APanelWhoseInputsCannotBeReadKeepsItsForecastAndRecovers) {
  add_platform("a&b ?", {coating_window("a&b ?", "50%", 60)});
  const std::string target =
      "/panel" + Query().with("platform", "a&b ?").with("panel", "50%").text();
  inputs_ = [](const InputSink&) { throw Error("the database is busy"); };
  EXPECT_THAT(page(target), AllOf(HasSubstr("the database is busy"), HasSubstr("2025-07-31")));
  inputs_ = [](const InputSink& sink) { sink(Reading{.time = kToday, .rh = 50}); };
  EXPECT_TRUE(eventually([&] { return page(target).find("Humidity") != std::string::npos; }));
}

}  // namespace
}  // namespace patina::test
