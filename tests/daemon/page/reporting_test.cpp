// Reporting back from the page of a live daemon, in a browser.

#include <gmock/gmock.h>

#include "core/base/files.h"
#include "tests/daemon/page/browser.h"
#include "tests/daemon/support/gateway.h"

namespace patina::test {
namespace {

constexpr const char* kPageToken = "0123456789abcdef";
constexpr const char* kFirstAlarm = "patina/v1/out/dock/1/alarm/coating";
constexpr const char* kMarkupNote = "=1+1 <img src=x onerror=alert(1)>";

// Panel 1 has blistered, and readings have come until now.
class ReportingPage : public GatewayTest {
 protected:
  void start() {
    daemon.start();
    const Time now = std::chrono::floor<std::chrono::hours>(std::chrono::system_clock::now());
    std::vector<Input> readings = wet_dry_cycles(0, 48);
    const Duration shift = now - time_of(readings.back());
    for (Input& reading : readings) std::get<Reading>(reading).time += shift;
    client->deliver("dock", readings);
    client->deliver("dock", std::vector<Input>{Inspection{now - kHour, "1", Finding::blistered}});
    ASSERT_TRUE(eventually([this] { return client->last(kFirstAlarm).has_value(); }));
  }
  std::string address(const std::string& path) const {
    return fmt::format("http://127.0.0.1:{}/{}", daemon.http_port(), path);
  }
};

// Only what a person could see is pressed or filled in.
void act_on(Browser& browser, const std::string& selector, const std::string& action) {
  ASSERT_TRUE(eventually([&] {
    return browser.evaluate(
               fmt::format("((it) => !!it && it.offsetWidth > 0 && !it.disabled && ({}, true))"
                           "(document.querySelector(`{}`))",
                           action, selector)) == "true";
  })) << selector;
}
void press(Browser& browser, const std::string& selector) {
  act_on(browser, selector, "it.click()");
}
void fill_in(Browser& browser, const std::string& selector, const std::string& text) {
  act_on(browser, selector, fmt::format("it.value = `{}`", text));
}

TEST_F(ReportingPage, APlannerAcknowledgesAnAlarmRecordsARecoatingAndUndoesIt) {
  if (Browser::find().empty()) GTEST_SKIP() << "no Chromium on the PATH or in PATINA_BROWSER";
  set({"http.token_file=" + daemon.folder.write("token", kPageToken)});
  start();
  Browser browser;
  browser.resize(360, 740);
  const auto overdue_becomes = [&](const std::string& count) {
    browser.open(address(""));
    return eventually([&] {
      return browser.evaluate("document.querySelectorAll('tr[data-period=overdue]').length") ==
             count;
    });
  };
  ASSERT_TRUE(overdue_becomes("1"));
  const std::string panel_page =
      browser.evaluate("document.querySelector('tr[data-period=overdue] td.name a').href");

  browser.open(panel_page);
  press(browser, "[data-route=acknowledge]");
  fill_in(browser, "[name=by]", "Ann");
  press(browser, "#write-submit");
  EXPECT_TRUE(browser.shows("Writing needs the gateway's token."));
  fill_in(browser, "#token", "a guess");
  press(browser, "#write-submit");
  EXPECT_TRUE(browser.shows("That is not the gateway's token."));
  EXPECT_EQ(audit(daemon.db(), "correction").size(), 0);

  fill_in(browser, "#token", kPageToken);
  press(browser, "#write-submit");
  EXPECT_TRUE(browser.shows("Acknowledged by Ann"));
  EXPECT_TRUE(says(kFirstAlarm, [](const Record& alarm) {
    return alarm.get<std::string>("acknowledged_by") == "Ann";
  }));
  EXPECT_THAT(daemon.get("/api/v1/alarms").body, testing::HasSubstr(R"("acknowledged_by":"Ann")"));

  // The name and the token are remembered, and a refresh keeps what has been typed.
  press(browser, ".history > button");
  press(browser, "[value=recoated]");
  fill_in(browser, "[name=coating]", "epoxy");
  fill_in(browser, "[name=note]", kMarkupNote);
  client->publish("patina/v1/in/dock/1/inspection", R"({"finding": "sensor_replaced"})");
  EXPECT_TRUE(eventually(
      [&] { return browser.evaluate("document.querySelectorAll('.history li').length") == "2"; }));
  press(browser, "#write-submit");
  EXPECT_TRUE(browser.shows("Recoated with epoxy"));
  EXPECT_TRUE(browser.shows(kMarkupNote));
  EXPECT_EQ(browser.evaluate("document.querySelectorAll('img').length"), "0");
  EXPECT_EQ(browser.evaluate("document.documentElement.scrollWidth <= innerWidth"), "true");
  EXPECT_TRUE(overdue_becomes("0"));

  EXPECT_THAT(daemon.get("/api/v1/inspections?panel=1&format=csv").body,
              testing::ContainsRegex("recoated,epoxy,Ann,\"?'=1"));
  const std::string report = daemon.folder.path("report.html");
  ASSERT_EQ(run_patina({"report", "--db", daemon.db(), "--details", "0", "-o", report}).status, 0);
  EXPECT_THAT(read_file(report), testing::HasSubstr("=1+1 &#60;img src=x"));

  browser.open(panel_page);
  press(browser, ".history li button");
  press(browser, "#write-submit");
  EXPECT_TRUE(browser.shows("Saved."));
  EXPECT_TRUE(overdue_becomes("1"));
}

TEST_F(ReportingPage, AReadOnlySiteShowsTheHistoryAndNoButton) {
  if (Browser::find().empty()) GTEST_SKIP() << "no Chromium on the PATH or in PATINA_BROWSER";
  start();
  Browser browser;
  browser.open(address("panel?platform=dock&panel=1"));
  EXPECT_TRUE(browser.shows("Found blistered"));
  EXPECT_EQ(browser.evaluate(
                "[...document.querySelectorAll('[data-route]')].map((it) => it.offsetWidth)"),
            "0,0,0");
  EXPECT_EQ(browser.evaluate("document.querySelectorAll('dialog').length"), "0");
}

}  // namespace
}  // namespace patina::test
