// MQTT over WebSockets, plain and with TLS.

#include <gmock/gmock.h>

#include "tests/daemon/security/tls.h"
#include "tests/daemon/support/fleet.h"

namespace patina::test {
namespace {

using testing::HasSubstr;

std::string websocket_listener(int port) {
  return fmt::format("listener {} 127.0.0.1\nsocket_domain ipv4\nprotocol websockets\n", port);
}

TEST(BrokerAddress, AWebSocketHasTheWebsPortsAndAPath) {
  for (const auto& [written, pahos] : std::vector<std::pair<std::string, std::string>>{
           {"wss://broker.invalid", "wss://broker.invalid:443"},
           {"ws://broker.invalid/", "ws://broker.invalid:80/"},
           {"wss://broker.invalid/a/b?c=d:e", "wss://broker.invalid:443/a/b?c=d%3Ae"},
           {"wss://[::1]:8084/mqtt", "wss://::1:8084/mqtt"}}) {
    EXPECT_NO_THROW(mqtt::validate({.broker = written})) << written;
    EXPECT_EQ(mqtt::paho_uri({.broker = written}), pahos);
  }
  for (const char* written : {"wss:///mqtt", "ws://a/b c", "tcp://a:1883/mqtt", "https://a/mqtt"}) {
    EXPECT_THROW(mqtt::validate({.broker = written}), Error) << written;
  }
  EXPECT_THAT([] { mqtt::validate({.broker = "ws://a", .ca_file = "a.crt"}); },
              testing::ThrowsMessage<Error>(HasSubstr("not encrypted: use wss://")));
}

TEST(WebSocket, CarriesALargeBatchAndComesBackAfterTheBrokerIsKilled) {
  const int port = free_port();
  Broker broker("allow_anonymous true\n" + websocket_listener(port));
  Daemon daemon(fmt::format("ws://127.0.0.1:{}", port));
  daemon.start();
  EXPECT_EQ(Client(broker.uri()).deliver("dock", wet_dry_cycles(0, 400)).get<double>("stored"),
            400);
  broker.kill();
  broker.start();
  ASSERT_TRUE(daemon.logs("connected to", 2)) << daemon.log();
  Client client(broker.uri());
  EXPECT_EQ(client.deliver("dock", wet_dry_cycles(400, 5)).get<double>("stored"), 5);
  EXPECT_EQ(stored_inputs(daemon.db()), wet_dry_cycles(0, 405));
}

TEST(WebSocket, APortThatSpeaksPlainMqttIsNamedAsTheCause) {
  const Broker broker;
  Daemon daemon(fmt::format("ws://127.0.0.1:{}", broker.port()));
  expect_no_connection(daemon, "WebSocket handshake failed");
}

class SecureWebSocket : public Tls {
 protected:
  void start(const std::string& subject) {
    start_broker(subject, fmt::format("{}certfile {}\nkeyfile {}", websocket_listener(port_),
                                      file("broker.crt"), file("broker.key")));
  }

  std::string address() const { return fmt::format("wss://127.0.0.1:{}/mqtt", port_); }

  Finished replay(const std::string& log, const std::string& trust) const {
    return run_patina({"replay", log, "--broker", address(), "--set", trust});
  }

 private:
  int port_ = free_port();
};

TEST_F(SecureWebSocket, CarriesTheDaemonAndTheCommandsInBothVersionsOfMqtt) {
  start("IP:127.0.0.1");
  const Scratch folder;
  const std::string log = simulate_logs(folder, 1, 1) + "/chamber-01.csv";
  const std::vector<std::string> expected = forecasts_from({"replay", log});
  for (const char* version : {"mqtt.version=3.1.1", "mqtt.version=5"}) {
    const Client client({.broker = uri(), .ca_file = file("authority.crt")}, "patina/v1/out/#");
    Daemon daemon(address(), {"--set", trusting("authority"), "--set", version});
    daemon.start();
    const Finished replayed = replay(log, trusting("authority"));
    EXPECT_EQ(replayed.status, 0) << replayed.err;
    eventually([&] { return client.forecasts() == expected; });
    EXPECT_EQ(client.forecasts(), expected);
    EXPECT_EQ(daemon.stop(), 0);
  }
}

TEST_F(SecureWebSocket, ACertificateForAnotherHostIsRefusedUnlessTheCheckIsOff) {
  start("DNS:elsewhere.invalid");
  Daemon careful(address(), {"--set", trusting("authority")});
  expect_no_connection(careful, "names this host");
  Daemon(address(), {"--set", trusting("authority"), "--set", "mqtt.verify_host=false"}).start();

  const Scratch folder;
  const Finished replayed =
      run_patina({"replay", folder.write("dock.csv", "time,rh\n1741852800,50\n"), "--broker",
                  address(), "--set", trusting("authority"), "--timeout", "1s"});
  EXPECT_EQ(replayed.status, 1);
  EXPECT_THAT(replayed.err, HasSubstr("names this host"));
}

TEST_F(SecureWebSocket, AnUnknownAuthorityIsRefused) {
  start("IP:127.0.0.1");
  Daemon daemon(address(), {"--set", trusting("other-authority")});
  expect_no_connection(daemon, "check the port and the path, the certificates");
}

}  // namespace
}  // namespace patina::test
