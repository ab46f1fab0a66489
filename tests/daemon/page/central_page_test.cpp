// The page for many gateways, with two live daemons behind bridges.

#include <filesystem>

#include <gmock/gmock.h>

#include "core/base/files.h"
#include "core/base/text.h"
#include "core/runtime/clock.h"
#include "tests/daemon/page/browser.h"
#include "tests/daemon/support/broker.h"
#include "tests/daemon/support/client.h"
#include "tests/daemon/support/daemon.h"

namespace patina::test {
namespace {

// The shipped bridge, without its TLS and its login.
std::string bridge_settings(const Broker& central, const std::string& site) {
  std::string settings = fmt::format(
      "allow_anonymous true\nconnection central\naddress 127.0.0.1:{}\nremote_clientid {}\n",
      central.port(), site);
  const std::string shipped = read_file(source_path("deploy/mosquitto/bridge.conf"));
  for (const std::string_view line : split(shipped, '\n')) {
    if (!line.starts_with("topic ") && !line.starts_with("notification_topic ")) continue;
    settings += std::string(line).replace(line.find("SITE"), 4, site) + '\n';
  }
  return settings;
}

// A gateway whose platform is called "dock", and has been read until now.
struct RemoteSite {
  RemoteSite(const Broker& central, const std::string& name, const std::string& panel)
      : broker(bridge_settings(central, name)) {
    daemon.start();
    Client(broker.uri())
        .deliver("dock", std::vector<Input>{Reading{wall_clock(), 60, 20, 100, {{panel, 0.1}}}});
  }

  Broker broker;
  Daemon daemon{broker.uri()};
};

TEST(CentralPage, ShowsTwoGatewaysAndSaysWhenOneIsCutOff) {
  if (Browser::find().empty()) GTEST_SKIP() << "no Chromium on the PATH or in PATINA_BROWSER";
  Broker central;
  RemoteSite north(central, "north", "bow");
  RemoteSite south(central, "south", "stern");
  Daemon viewer(central.uri(), {"--central"});
  viewer.start();

  Browser browser;
  browser.open(fmt::format("http://127.0.0.1:{}/", viewer.http_port()));
  const auto expect_texts = [&browser](const std::string& selector, const std::string& texts) {
    const std::string all =
        "[...document.querySelectorAll('" + selector + "')].map((e) => e.textContent.trim())";
    eventually([&] { return browser.evaluate(all) == texts; });
    EXPECT_EQ(browser.evaluate(all), texts);
  };
  expect_texts("#sites b, #sites .badge", "north,Connected,south,Connected");
  expect_texts("td.name", "Panel bow,Panel stern");

  Client(south.broker.uri())
      .deliver("dock", std::vector<Input>{Inspection{wall_clock(), "stern", Finding::blistered}});
  expect_texts("tr.overdue .group small, tr.overdue .name, tr.overdue .badge",
               "south,Panel stern,Repair");
  EXPECT_THAT(viewer.get("/api/v1/plan?site=south").body,
              testing::HasSubstr(R"("site":"south","link":"connected")"));

  north.broker.kill();
  expect_texts("#sites .badge", "Cut off,Connected");
  expect_texts("tr.none .badge, tr.none .tag", "Not known,cut off");

  central.stop();
  EXPECT_TRUE(browser.shows("Not connected to the broker"));
  expect_texts("#sites .badge", "Link unknown,Link unknown");
  central.start();
  EXPECT_TRUE(viewer.logs("connected to", 2));
  EXPECT_EQ(viewer.stop(), 0);
  EXPECT_FALSE(std::filesystem::exists(viewer.db()));
}

}  // namespace
}  // namespace patina::test
