// How patinad --central behaves towards its broker.

#include <algorithm>
#include <string>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/daemon/support/broker.h"
#include "tests/daemon/support/client.h"
#include "tests/daemon/support/daemon.h"
#include "tests/support/process.h"

namespace patina::test {
namespace {

TEST(Central, ShowsMoreRetainedPlansThanTheBrokerWouldQueue) {
  constexpr int kPanels = 300;
  const Broker broker("allow_anonymous true\nmax_queued_messages 100");
  Client site(broker.uri());
  for (int panel = 0; panel < kPanels; ++panel) {
    site.publish(fmt::format("sites/north/patina/v1/out/dock/{}/plan", panel),
                 fmt::format(R"({{"platform": "dock", "panel": "{}", "action": "none", )"
                             R"("as_of": "2026-06-01T00:00:00Z"}})",
                             panel),
                 true);
    site.flush();
  }

  Daemon viewer(broker.uri(), {"--central"});
  viewer.start();
  const auto rows = [&viewer] {
    return std::ranges::count(viewer.get("/api/v1/plan?format=csv").body, '\n') - 1;
  };
  eventually([&rows] { return rows() == kPanels; });
  EXPECT_EQ(rows(), kPanels);
}

TEST(Central, LeavesTheQueueOfAGatewayWhoseConfigurationItShares) {
  const Broker broker;
  Daemon gateway(broker.uri(), {"--set", "mqtt.client_id=dock-gateway"});
  gateway.start();
  gateway.stop();
  Client sensor(broker.uri());
  sensor.publish("patina/v1/in/dock/readings", R"({"rh": 60, "zra": {"1": 0.1}})");
  sensor.flush();

  Daemon viewer(broker.uri(), {"--central", "--set", "mqtt.client_id=dock-gateway"});
  viewer.start();
  viewer.stop();

  gateway.start();
  EXPECT_TRUE(eventually([&sensor] {
    return sensor.last("patina/v1/out/dock/status").has_value();
  })) << gateway.log();
}

}  // namespace
}  // namespace patina::test
