// The broker goes away, and comes back with or without what it knew.

#include <csignal>

#include <gmock/gmock.h>

#include "core/formats/payloads/encode.h"
#include "tests/daemon/support/gateway.h"

namespace patina::test {
namespace {

using testing::HasSubstr;

class BrokerFault : public GatewayTest, public testing::WithParamInterface<const char*> {
 protected:
  using GatewayTest::GatewayTest;
  void SetUp() override { set({std::string("mqtt.version=") + GetParam()}); }

  std::map<std::string, std::string> retained() const {
    const Client latecomer(broker.uri(), "patina/v1/#");
    eventually([&] { return latecomer.last("patina/v1/gateway/test/status").has_value(); });
    std::map<std::string, std::string> topics;
    for (const auto& message : latecomer.received()) topics[message.topic] = message.payload;
    return topics;
  }
};

class PersistentBroker : public BrokerFault {
 protected:
  PersistentBroker()
      : BrokerFault("allow_anonymous true\npersistence true\npersistence_location {dir}/") {}
};

const auto kVersions = testing::Values("3.1.1", "5");
std::string version_name(const testing::TestParamInfo<const char*>& version) {
  return std::string("Mqtt") + version.param[0];
}
INSTANTIATE_TEST_SUITE_P(, BrokerFault, kVersions, version_name);
INSTANTIATE_TEST_SUITE_P(, PersistentBroker, kVersions, version_name);

TEST_P(BrokerFault, AbsentAtTheStart) {
  broker.stop();
  daemon.launch();
  ASSERT_TRUE(daemon.logs("cannot connect to " + broker.uri()));
  EXPECT_THAT(daemon.get("/metrics").body, HasSubstr("patina_broker_connected 0"));
  EXPECT_EQ(daemon.stop(), 0);

  daemon.launch();
  ASSERT_TRUE(daemon.logs("cannot connect"));
  broker.start();
  ASSERT_TRUE(daemon.logs("connected to"));
  reconnect_client();
  EXPECT_EQ(client->deliver("dock", wet_dry_cycles(0, 5)).get<double>("stored"), 5);
}

TEST_P(BrokerFault, OneThatForgotEverythingIsToldItAllAgain) {
  std::vector<Input> inputs = wet_dry_cycles(0, 100);
  daemon.start();
  client->deliver("dock", inputs);
  inputs.emplace_back(Inspection{time_of(inputs.back()), "1", Finding::blistered});
  client->deliver("dock", std::span(inputs).last(1));
  expect_forecasts_of(inputs);
  ASSERT_TRUE(
      eventually([&] { return client->last("patina/v1/out/dock/1/alarm/coating").has_value(); }));
  catch_up();
  std::map<std::string, std::string> before;
  // Four forecasts, two plans, three exposures, an alarm, the platform's status and the gateway's.
  ASSERT_TRUE(eventually([&] { return (before = retained()).size() == 12; }));

  broker.kill();
  broker.start();
  ASSERT_TRUE(daemon.logs("connected to", 2));
  eventually([&] { return retained() == before; });
  EXPECT_EQ(retained(), before);
  reconnect_client();
  EXPECT_EQ(client->deliver("dock", wet_dry_cycles(100, 1)).get<double>("stored"), 1);
}

TEST_P(PersistentBroker, ARestartKeepsWhatWasQueued) {
  daemon.start();
  EXPECT_EQ(daemon.stop(), 0);
  const std::vector<Input> readings = wet_dry_cycles(0, 50);
  for (const Input& reading : readings) client->publish(kDockReadings, to_json(reading));
  client->flush();
  broker.stop();
  broker.start();

  reconnect_client();
  daemon.start();
  expect_forecasts_of(readings);
}

TEST_P(BrokerFault, ResendingWhatHasNoReceiptMakesUpForItsCrash) {
  daemon.start();
  client->deliver("dock", wet_dry_cycles(0, 50));
  EXPECT_EQ(daemon.stop(), 0);
  client->publish(kDockReadings, to_json_batch("2", wet_dry_cycles(40, 60)));
  client->flush();
  broker.kill();
  broker.start();

  reconnect_client();
  daemon.start();
  catch_up();
  ASSERT_EQ(stored_inputs(daemon.db()).size(), 50) << "the broker should have lost the batch";
  const Record receipt = client->deliver("dock", wet_dry_cycles(40, 60));
  EXPECT_EQ(receipt.get<double>("stored"), 50);
  EXPECT_EQ(receipt.get<double>("repeated"), 10);
  expect_forecasts_of(wet_dry_cycles(0, 100));
}

TEST_P(BrokerFault, ReplayResendsByItselfThroughACrash) {
  const std::vector<Input> readings = wet_dry_cycles(0, 2000);
  replay(readings);
  daemon.start();
  EXPECT_EQ(daemon.stop(), 0);
  client->subscribe(kDockReadings);
  Process publisher({program_path("patina"), "replay", daemon.folder.path("capture.txt"),
                     "--broker", broker.uri()});
  ASSERT_TRUE(eventually([&] { return client->last(kDockReadings).has_value(); }));
  publisher.signal(SIGSTOP);
  broker.kill();
  broker.start();
  daemon.start();
  publisher.signal(SIGCONT);

  EXPECT_EQ(publisher.wait(), 0) << publisher.err();
  EXPECT_EQ(stored_inputs(daemon.db()), readings);
}

TEST_P(BrokerFault, EventsAndAlarmsRaisedOfflineGoOutAfterwards) {
  // Admitting inputs is a way to give the daemon news while it has no broker.
  set({"clock.earliest=2026-01-01"});
  std::vector<Input> inputs = wet_dry_cycles(0, 100);
  daemon.start();
  client->deliver("dock", inputs);
  inputs.emplace_back(Inspection{time_of(inputs.back()), "1", Finding::blistered});
  client->deliver("dock", std::span(inputs).last(1));
  broker.kill();
  ASSERT_EQ(run_patina({"admit", "--db", daemon.db(), "--platform", "dock"}).status, 0);
  ASSERT_TRUE(eventually(
      [&] { return daemon.get("/metrics").body.find("patina_alarm{") != std::string::npos; }));
  daemon.kill();

  broker.start();
  reconnect_client();
  daemon.start();
  expect_events_of(inputs);
  EXPECT_TRUE(says("patina/v1/out/dock/1/alarm/coating", [](const Record& alarm) {
    return alarm.get<std::string>("severity") == "critical";
  }));
  EXPECT_TRUE(eventually([&] {
    return daemon.get("/metrics").body.find("patina_outbox_messages 0") != std::string::npos;
  }));
}

TEST_P(BrokerFault, ASourceThatIsRemovedIsUnsubscribed) {
  const std::string config =
      daemon.folder.write("patina.toml", "[[sources]]\ntopic = 'old/{platform}'\nrh = ''\n");
  daemon.arguments.insert(daemon.arguments.end(), {"--config", config});
  daemon.start();
  client->publish("old/dock", "50");
  catch_up();
  ASSERT_EQ(stored_inputs(daemon.db()).size(), 1);
  daemon.kill();

  daemon.folder.write("patina.toml", "");
  daemon.start();
  client->publish("old/dock", "60");
  catch_up();
  EXPECT_THAT(audit(daemon.db(), "reject"), testing::IsEmpty()) << "it was still delivered";
  EXPECT_EQ(stored_inputs(daemon.db()).size(), 1);
}

}  // namespace
}  // namespace patina::test
