// The page, the report and the metrics of a live daemon, as a browser and Prometheus see them.

#include <deque>

#include <gmock/gmock.h>

#include "core/base/files.h"
#include "core/base/text.h"
#include "tests/daemon/http/client/client.h"
#include "tests/daemon/page/browser.h"
#include "tests/daemon/support/broker.h"
#include "tests/daemon/support/client.h"
#include "tests/daemon/support/daemon.h"

namespace patina::test {
namespace {

using ::testing::HasSubstr;

constexpr const char* kHostileName = "<img src=x onerror=alert(1)>";
constexpr Time kFirstDay = std::chrono::sys_days(std::chrono::year(2025) / 3 / 3);

bool has_promtool() {
  return run({"promtool", "--version"}).status == 0;
}

class Page : public ::testing::Test {
 protected:
  Page() { daemon.start(); }

  std::string address() const { return fmt::format("http://127.0.0.1:{}/", daemon.http_port()); }

  // Hourly readings from day `from` until day `to`, with a peak of current each night.
  void send_days(int from, int to, const std::string& panel, const std::string& platform = "dock") {
    std::vector<Input> readings;
    for (int hour = 24 * from; hour < 24 * to; ++hour) {
      const double wet = std::abs(hour % 24 - 12) / 12.0;
      readings.emplace_back(
          Reading{kFirstDay + hour * kHour, 50 + 45 * wet, 20 + wet, 12'000 * wet, {{panel, wet}}});
    }
    client.deliver(platform, readings);
  }
  void send_finding(int day, const std::string& panel, Finding finding) {
    client.deliver("dock", std::vector<Input>{Inspection{kFirstDay + day * kDay, panel, finding}});
  }
  bool serves(const std::string& path, const std::string& text) const {
    return eventually([&] { return daemon.get(path).body.find(text) != std::string::npos; });
  }

  Broker broker;
  Client client{broker.uri()};
  Daemon daemon{broker.uri(), {"--set", "profile=chamber"}};
};

TEST_F(Page, AnOpenPageFollowsTheForecast) {
  if (Browser::find().empty()) GTEST_SKIP() << "no Chromium on the PATH or in PATINA_BROWSER";
  Browser browser;
  browser.open(address());
  browser.evaluate("window.neverReloaded = true");
  EXPECT_TRUE(browser.shows("mosquitto_pub"));

  // The page must come to show the plan that went out over MQTT.
  const auto follow = [&](int from, int to) {
    send_days(from, to, "1");
    const std::string as_of = format_time(kFirstDay + to * kDay - kHour);
    Record plan;
    EXPECT_TRUE(eventually([&] {
      plan = client.last_record("patina/v1/out/dock/1/plan");
      return plan.get<std::string>("as_of") == as_of;
    }));
    const std::string shown =
        "document.querySelector('.summary time')?.dateTime + "
        "document.querySelector('td.span small')?.textContent";
    const std::string expected = as_of + plan.get<std::string>("why").value();
    eventually([&] { return browser.evaluate(shown) == expected; });
    EXPECT_EQ(browser.evaluate(shown), expected);
  };
  follow(0, 10);
  EXPECT_TRUE(browser.shows("uncalibrated"));
  follow(10, 100);

  send_finding(100, "1", Finding::blistered);
  EXPECT_TRUE(browser.shows("1 alarm"));
  EXPECT_EQ(browser.evaluate("document.querySelector('.overdue .badge').innerText"), "Repair");

  daemon.stop();
  EXPECT_TRUE(browser.shows("Out of date"));
  EXPECT_EQ(browser.evaluate("window.neverReloaded"), "true");
}

TEST_F(Page, AHostileNameStaysTextAndNothingOverflowsAPhone) {
  if (Browser::find().empty()) GTEST_SKIP() << "no Chromium on the PATH or in PATINA_BROWSER";
  send_days(0, 16, kHostileName, "'\"><script>alert(2);");
  send_days(0, 16, kHostileName);
  send_days(0, 16, std::string(64, 'W'), std::string(64, 'M'));
  send_finding(16, kHostileName, Finding::blistered);
  ASSERT_TRUE(serves("/", "1 alarm"));
  const std::string report = daemon.folder.path("report.html");
  ASSERT_EQ(run_patina({"report", "--db", daemon.db(), "-o", report}).status, 0);

  Browser browser;
  browser.resize(360, 740);
  const auto check = [&browser](const std::string& page) {
    SCOPED_TRACE(page);
    browser.open(page);
    EXPECT_THAT(browser.evaluate("document.body.innerText"), HasSubstr(kHostileName));
    EXPECT_EQ(browser.evaluate("document.querySelectorAll('img, body script').length"), "0");
    EXPECT_EQ(browser.evaluate("document.documentElement.scrollWidth <= innerWidth"), "true");
    EXPECT_EQ(browser.evaluate("getComputedStyle(document.body).margin"), "0px");  // It is styled.
    EXPECT_EQ(browser.evaluate("performance.getEntriesByType('resource')"
                               ".filter((r) => !r.name.startsWith(location.origin)).length"),
              "0");
  };
  check(address());
  const auto ends_of = [&browser](const std::string& selector) {
    return browser.evaluate("['left', 'right'].map((end) => Math.round(document.querySelector('" +
                            selector + "').getBoundingClientRect()[end]))");
  };
  EXPECT_EQ(ends_of(".fleet .window"), ends_of(".fleet .dates"));
  check(browser.evaluate("document.querySelector('td.name a').href"));
  EXPECT_TRUE(browser.shows("Galvanic current"));
  check("file://" + report);
  EXPECT_TRUE(browser.shows("Galvanic current"));
}

TEST_F(Page, ChartsGiveTheirValuesInTheViewersTimeZone) {
  if (Browser::find().empty()) GTEST_SKIP() << "no Chromium on the PATH or in PATINA_BROWSER";
  send_days(0, 3, "1");
  const std::string target = "panel?platform=dock&panel=1&range=1d";
  ASSERT_TRUE(serves('/' + target, "2025-03-05 23:00Z"));
  ASSERT_TRUE(serves('/' + target, "1741215600,91.25"));
  Browser browser;
  browser.resize(1200, 3000);
  browser.set_time_zone("Asia/Kolkata");  // It is 5 hours 30 minutes ahead of UTC.
  browser.open(address() + target);
  EXPECT_TRUE(browser.shows("2025-03-06 04:30"));

  // The humidity is least at noon UTC, which is half an hour before the tick for 18:00.
  const std::string humidity = "document.querySelectorAll('#readings .chart')[1]";
  const std::string tick = "[..." + humidity +
                           ".querySelectorAll('[data-place]')].find((tick) => "
                           "tick.textContent === '18:00').firstChild.getBoundingClientRect()";
  browser.point_at(std::stoi(browser.evaluate(tick + ".left")) - 5,
                   std::stoi(browser.evaluate(tick + ".bottom")) - 15);
  EXPECT_TRUE(browser.shows("Relative humidity (%): 50"));
  EXPECT_THAT(browser.evaluate("document.getElementById('values').innerText"),
              HasSubstr("2025-03-05 17:30"));

  // A section that the viewer has opened stays open through a refresh.
  browser.evaluate("document.querySelector('details.months').open = true");
  send_days(3, 4, "1");
  EXPECT_TRUE(browser.shows("2025-03-07 04:30"));
  EXPECT_EQ(browser.evaluate("document.querySelector('details.months').open"), "true");
}

TEST_F(Page, ANameThatIsAFormulaStartsNoCell) {
  send_days(0, 1, "=A1*2", "=B2*3");
  const Finished csv = run_patina({"export", "--db", daemon.db(), "--platform", "=B2*3"});
  ASSERT_THAT(csv.out, HasSubstr("=A1*2")) << csv.err;
  EXPECT_THAT(csv.out, ::testing::Not(::testing::ContainsRegex("(^|,|\n)\"?=")));
}

TEST_F(Page, PromtoolAcceptsTheMetricsAndTheMonitoringFilesUseNoOthers) {
  if (!has_promtool()) GTEST_SKIP() << "promtool is not on the PATH";
  send_days(0, 10, R"(quote" back\slash)");
  send_days(10, 11, kHostileName);
  send_finding(11, kHostileName, Finding::blistered);
  ASSERT_TRUE(serves("/metrics",
                     fmt::format("patina_alarm{{platform=\"dock\",panel=\"{}\"", kHostileName)));
  const std::string metrics = daemon.get("/metrics").body;
  const Finished checked = run({"promtool", "check", "metrics"}, metrics);
  EXPECT_EQ(checked.status, 0) << checked.out << checked.err;

  for (const std::string file : {"patina.rules.yml", "grafana.json"}) {
    const std::string text = read_file(source_path("deploy/monitoring/" + file));
    for (auto at = text.find("patina_"); at != std::string::npos;
         at = text.find("patina_", at + 1)) {
      const std::size_t end = text.find_first_not_of("abcdefghijklmnopqrstuvwxyz_", at);
      const std::string name = text.substr(at, end - at);
      EXPECT_TRUE(::testing::Value(metrics, ::testing::ContainsRegex('\n' + name + "[ {]")))
          << name;
    }
  }
}

TEST(Monitoring, TheAlertRulesPassTheirCases) {
  if (!has_promtool()) GTEST_SKIP() << "promtool is not on the PATH";
  const std::string folder = source_path("deploy/monitoring/");
  const Finished config = run({"promtool", "check", "config", folder + "prometheus.yml"});
  EXPECT_EQ(config.status, 0) << config.out << config.err;
  const Finished cases = run({"promtool", "test", "rules", folder + "patina.rules.test.yml"});
  EXPECT_EQ(cases.status, 0) << cases.out << cases.err;
}

// Had the reading waited for the slow clients to time out, they could not be answered after it.
TEST_F(Page, SlowClientsDelayNeitherReadingsNorTheHealthCheck) {
  std::deque<HttpConnection> slow;
  for (int i = 0; i < 64; ++i) slow.emplace_back(address()).send("GET /metrics HTTP/1.0\r\nX: ");

  send_days(0, 1, "1");
  EXPECT_TRUE(eventually([this] { return !client.forecasts().empty(); }));
  EXPECT_EQ(daemon.get("/healthz").status, 200);
  EXPECT_EQ(daemon.get("/").status, 503);

  slow.front().send("late\r\n\r\n");
  EXPECT_THAT(slow.front().read_to_end().body, HasSubstr("\npatina_inputs_stored_total 24\n"));
}

}  // namespace
}  // namespace patina::test
