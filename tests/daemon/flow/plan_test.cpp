// The retained plans are those of `patina plan`.

#include <span>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "tests/daemon/support/gateway.h"

namespace patina::test {
namespace {

class RetainedPlans : public GatewayTest {
 protected:
  void send(const Input& input) { client->deliver("dock", std::span(&input, 1)); }

  bool calls_for(const std::string& panel, const std::string& action) const {
    return says("patina/v1/out/dock/" + panel + "/plan",
                [&](const Record& plan) { return plan.get<std::string>("action") == action; });
  }

  void expect_those_of_the_command() const {
    const std::vector<std::string> expected = forecasts_from({"plan", "--db", daemon.db()});
    ASSERT_EQ(expected.size(), 2U);
    const auto published = [this] {
      return std::vector{client->last("patina/v1/out/dock/1/plan").value_or(""),
                         client->last("patina/v1/out/dock/2/plan").value_or("")};
    };
    eventually([&] { return published() == expected; });
    EXPECT_EQ(published(), expected);
  }
};

TEST_F(RetainedPlans, FollowTheInputsAndGoWithTheirPanel) {
  set({"mqtt.protobuf=true", "metal_loss.limit=3", "growth.limit=10", "plan.cost_ratio=25"});
  daemon.start();
  client->deliver("dock", wet_dry_cycles(0, 48 * 25));
  for (int week = 0; week < 3; ++week)
    send(Growth{*parse_time("2025-01-02") + week * 7 * kDay, "2", 1.0 + 0.1 * week});
  ASSERT_TRUE(calls_for("1", "schedule")) << client->last("patina/v1/out/dock/1/plan").value_or("");
  EXPECT_EQ(client->last_record("patina/v1/out/dock/1/plan").get<double>("cost_ratio"), 25);
  expect_those_of_the_command();

  send(Inspection{.time = *parse_time("2025-01-26"), .panel = "1", .finding = Finding::blistered});
  ASSERT_TRUE(calls_for("1", "repair"));
  expect_those_of_the_command();
  EXPECT_TRUE(eventually([this] {
    return client->last("patina/v1/out/dock/1/plan/pb").value_or("").find("repair") !=
           std::string::npos;
  }));

  const Finished retired =
      run_patina({"retire", "--db", daemon.db(), "--platform", "dock", "--panel", "1"});
  ASSERT_EQ(retired.status, 0) << retired.err;
  for (const char* topic : {"patina/v1/out/dock/1/plan", "patina/v1/out/dock/1/plan/pb"}) {
    EXPECT_TRUE(eventually([&] { return client->last(topic) == ""; })) << topic;
  }
  EXPECT_NE(client->last("patina/v1/out/dock/2/plan"), "");
}

}  // namespace
}  // namespace patina::test
