// The broker stays connected, but leaves requests unanswered.

#include <optional>
#include <set>

#include <sys/socket.h>
#include <unistd.h>

#include "core/formats/payloads/encode.h"
#include "tests/daemon/broker/proxied_gateway.h"
#include "tests/daemon/support/notify_socket.h"

namespace patina::test {
namespace {

using Silence = ProxiedGateway;
INSTANTIATE_TEST_SUITE_P(, Silence, kBothVersions, name_version);

TEST_P(Silence, IsReportedEverywhereAndOutlasted) {
  std::optional<NotifySocket> systemd(std::in_place);
  daemon.environment = {"NOTIFY_SOCKET=" + systemd->path()};
  shorten_timeouts();
  daemon.start();
  client->deliver("dock", wet_dry_cycles(0, 50));

  proxy.set_policy([](const Packet& packet) {
    return packet.from_client && packet.is(Packet::Type::publish) ? Fault::drop : Fault::none;
  });
  client->publish(kDockReadings, to_json_batch("unanswered", wet_dry_cycles(50, 50)));
  EXPECT_TRUE(systemd->hears("STATUS=Output is delayed"));
  systemd.reset();  // The daemon would block on a socket that is full because nobody reads it.
  EXPECT_TRUE(daemon.health_says(503, "output is delayed"));
  EXPECT_TRUE(eventually([&] { return daemon.metric("output_delay_seconds") > 1; }));
  EXPECT_EQ(daemon.metric("output_ok"), 0);
  EXPECT_TRUE(daemon.logs("did not acknowledge a request within 2s"));

  proxy.set_policy({});
  EXPECT_TRUE(says("patina/v1/out/dock/receipt", [](const Record& receipt) {
    return receipt.get<std::string>("id") == "unanswered";
  }));
  expect_forecasts_of(wet_dry_cycles(0, 100));
  expect_events_of(wet_dry_cycles(0, 100));
  EXPECT_TRUE(eventually([&] { return daemon.metric("output_ok") == 1; }));
  EXPECT_GE(daemon.metric("broker_timeouts_total"), 1);
}

using LostAnswers = ProxiedGateway;
INSTANTIATE_TEST_SUITE_P(, LostAnswers, testing::Values("3.1.1"), name_version);

TEST_P(LostAnswers, OfEachKindEndInANewConnection) {
  using enum Packet::Type;
  proxy.set_policy([to_drop =
                        std::set{connack, suback, unsuback, puback}](const Packet& packet) mutable {
    const auto matches = [&](Packet::Type type) { return !packet.from_client && packet.is(type); };
    return std::erase_if(to_drop, matches) > 0 ? Fault::drop : Fault::none;
  });
  shorten_timeouts();
  daemon.start();
  // The receipts after the one with the lost PUBACK fill the window of unanswered publications.
  const std::vector<Input> readings = wet_dry_cycles(0, 250);
  for (std::size_t i = 0; i < readings.size(); ++i) {
    client->publish(kDockReadings,
                    to_json_batch(std::to_string(i), std::span(readings).subspan(i, 1)));
  }
  EXPECT_TRUE(eventually([&] { return daemon.metric("broker_timeouts_total") >= 3; }));
  catch_up();
  expect_forecasts_of(readings);
  EXPECT_TRUE(daemon.health_says(200, "ok"));
}

// Mosquitto's default, past which it drops any packet for a client, acknowledgements included.
class StockMosquitto : public GatewayTest {
 protected:
  StockMosquitto() : GatewayTest("allow_anonymous true\nmax_queued_messages 1000") {}

  void publish_at_qos_0(const std::vector<std::string>& payloads) const {
    using namespace std::string_literals;
    // A CONNECT of MQTT 3.1.1, with a clean session, no keep-alive and no client id.
    std::string bytes = Packet{.first_byte = 0x10, .body = "\0\4MQTT\4\2\0\0\0\0"s}.bytes();
    const std::string topic = "\0"s + static_cast<char>(kDockReadings.size()) + kDockReadings;
    for (const std::string& payload : payloads)
      bytes += Packet{.first_byte = 0x30, .body = topic + payload}.bytes();
    const int link = connect_to(broker.port());
    EXPECT_EQ(send(link, bytes.data(), bytes.size(), MSG_NOSIGNAL), std::ssize(bytes));
    shutdown(link, SHUT_WR);
    for (char answer = 0; read(link, &answer, 1) > 0;) continue;
    close(link);
  }
};

TEST_F(StockMosquitto, ABurstAtQos0DoesNotEndTheOutput) {
  set({"mqtt.keep_alive=6s", "store.durability=process"});
  daemon.start();
  // The padding fills the sockets' buffers, so that the queue overflows after fewer readings.
  std::vector<std::string> burst;
  for (const Input& reading : wet_dry_cycles(0, 12'000))
    burst.push_back(to_json(reading) + std::string(1500, ' '));
  publish_at_qos_0(burst);

  // As a careful publisher does, this sends again until there is a receipt.
  const Input failure = Inspection{*parse_time("2025-12-01"), "1", Finding::blistered};
  const auto answered = [&] { return client->last("patina/v1/out/dock/receipt").has_value(); };
  ASSERT_TRUE(eventually([&] {
    client->publish("patina/v1/in/dock/1/inspection",
                    to_json_batch("last", std::span(&failure, 1)));
    return eventually(answered, kSecond);
  }));
  EXPECT_TRUE(says("patina/v1/out/dock/1/alarm/coating", [](const Record& alarm) {
    return alarm.get<std::string>("severity") == "critical";
  }));
  expect_retained_as_stored();
}

}  // namespace
}  // namespace patina::test
