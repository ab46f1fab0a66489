// Publishers that were not written for Patina.

#include <gmock/gmock.h>

#include "core/base/files.h"
#include "core/formats/payloads/encode.h"
#include "tests/daemon/support/gateway.h"

namespace patina::test {
namespace {

class Publishers : public GatewayTest {
 protected:
  void configure(const std::string& toml) {
    daemon.arguments = {"--config", daemon.folder.write("patina.toml", toml)};
  }
};

TEST_F(Publishers, EveryExampleSourceReachesTheStore) {
  std::string toml;
  for (const std::string name :
       {"telegraf", "chirpstack", "things-stack", "senml", "bare-numbers"}) {
    toml += read_file(source_path("deploy/sources/" + name + ".toml"));
  }
  configure(toml);
  daemon.start();
  client->publish("telegraf/gw/corrosion", R"({"name": "corrosion", "timestamp": 1740989100,
      "tags": {"platform": "a"}, "fields": {"humidity": 81.5}})");
  client->publish("application/1/device/b/event/up", R"({"time": "2025-03-03T08:05:00+00:00",
      "deviceInfo": {"deviceName": "probe", "deviceProfileName": "corrosion"},
      "object": {"humidity": "81.5"}})");
  client->publish("v3/app@ttn/devices/c/up", R"({"received_at": "2025-03-03T08:05:00Z",
      "uplink_message": {"decoded_payload": {"humidity": 81.5}}})");
  client->publish("senml/x", R"([{"bn": "d:", "bt": 1740989100, "u": "%RH", "v": 81.5}])");
  client->publish("sensors/e/humidity", "81.5");
  catch_up();

  const std::vector<Input> expected = {Reading{*parse_time("2025-03-03T08:05Z"), 81.5}};
  for (const char* platform : {"a", "b", "c", "d"}) {
    EXPECT_EQ(stored_inputs(daemon.db(), platform), expected) << platform;
  }
  EXPECT_EQ(audit(daemon.db(), "platform").at(4).get<double>("stamped_on_arrival"), 1);
  EXPECT_THAT(audit(daemon.db(), "reject"), testing::IsEmpty());
}

TEST_F(Publishers, ARetainedMessageWithNoTimeIsNotStoredAgainAtEachReconnect) {
  configure("[[sources]]\ntopic = 'rh/{platform}'\nrh = ''\n");
  daemon.start();
  client->publish("rh/dock", "50", true);
  client->publish(kDockReadings, R"({"temperature": 20})", true);
  client->publish("patina/v1/in/dock/1/growth", R"({"time": "2025-03-03", "value": 1})", true);
  for (int run = 0; run < 3; ++run) {
    catch_up();
    EXPECT_EQ(daemon.stop(), 0);
    EXPECT_EQ(stored_inputs(daemon.db()).size(), 3);
    daemon.start();
  }
}

TEST_F(Publishers, OverlappingAndBoundlessSourcesStoreEachMessageOnce) {
  configure(R"(mqtt.version = "5"
      gateway.platforms = ["dock"]
      sources = [{ topic = "a/+/{platform}", rh = "/rh" }, { topic = "a/b/{platform}", zra = "/zra" },
                 { topic = "#", platform = "dock", where = { "/panel" = "1" }, rh = "/state_code" }])");
  daemon.start();
  client->publish("a/b/dock", R"({"rh": 50, "zra": {"1": 1}})");
  client->publish(kDockReadings, R"({"temperature": 20})");
  ASSERT_TRUE(eventually([&] { return !client->forecasts().empty(); }));
  catch_up();
  EXPECT_EQ(stored_inputs(daemon.db()).size(), 3);
  EXPECT_THAT(daemon.get("/metrics").body, testing::HasSubstr("patina_inputs_repeated_total 0"));
  EXPECT_THAT(audit(daemon.db(), "reject"), testing::IsEmpty());
}

TEST_F(Publishers, ChannelsInSeparateMessagesAtOtherTimesGiveTheirEvents) {
  std::array<std::vector<Input>, 3> channels;
  for (const Input& input : wet_dry_cycles(0, 96)) {
    const auto& all = std::get<Reading>(input);
    channels[0].emplace_back(Reading{.time = all.time, .zra = all.zra});
    channels[1].emplace_back(Reading{.time = all.time + 7 * kSecond, .rh = all.rh});
    if (all.time.time_since_epoch() % kHour == Duration(0)) {
      channels[2].emplace_back(Reading{.time = all.time + kMinute, .conductance = all.conductance});
    }
  }
  daemon.start();
  std::vector<Input> sent;
  for (const std::vector<Input>& channel : channels) {
    for (const Input& reading : channel) client->publish(kDockReadings, to_json(reading));
    sent.insert(sent.end(), channel.begin(), channel.end());
  }
  expect_forecasts_of(sent);
  expect_events_of(sent);
  const Record forecast = client->last_record("patina/v1/out/dock/1/forecast/coating");
  EXPECT_EQ(forecast.get<double>("corrosion_events"), 4);  // One for each wetting.
  EXPECT_EQ(forecast.get<double>("environment_events"), 4);
}

}  // namespace
}  // namespace patina::test
