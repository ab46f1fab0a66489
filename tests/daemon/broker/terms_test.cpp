// Brokers that allow less than Patina asks for, and the ways to reach one.

#include <atomic>

#include "core/mqtt/proxy.h"
#include "tests/daemon/broker/proxied_gateway.h"

namespace patina::test {
namespace {

using testing::HasSubstr;
using testing::Not;

struct LimitedSite {
  explicit LimitedSite(const std::string& limit, const std::string& version = "5")
      : broker("allow_anonymous true\n" + limit),
        daemon(proxy.uri(), {"--set", "mqtt.version=" + version}) {}

  Client connect() const {
    return {{.broker = broker.uri(), .version = mqtt::Settings::Version::v5}, "patina/v1/out/#"};
  }

  Broker broker;
  Proxy proxy{broker.port()};
  Daemon daemon;
};

TEST(BrokerTerms, NoRetainAndNoQos1AreKeptToAndSaid) {
  LimitedSite site("max_qos 0\nretain_available false");
  Client client = site.connect();
  site.daemon.start();
  EXPECT_EQ(client.deliver("dock", wet_dry_cycles(0, 50)).get<double>("stored"), 50);
  EXPECT_TRUE(eventually([&] { return !client.forecasts().empty(); }));
  for (const std::string& account : {site.daemon.log(), site.daemon.get("/healthz").body}) {
    EXPECT_THAT(account, HasSubstr("does not retain messages"));
    EXPECT_THAT(account, HasSubstr("only QoS 0"));
  }
  EXPECT_EQ(site.daemon.metric("broker_connections_total"), 1);
}

TEST(BrokerTerms, AnOlderProtocolCannotLearnThemSoTheLikelyCauseIsNamed) {
  LimitedSite site("retain_available false", "3.1.1");
  site.daemon.launch();
  EXPECT_TRUE(site.daemon.logs("allow no retained messages or no QoS 1")) << site.daemon.log();
}

TEST(BrokerTerms, AShorterKeepAliveIsTaken) {
  std::atomic<int> keep_alive = 0;
  LimitedSite site("max_keepalive 10");
  site.proxy.set_policy([&keep_alive](const Packet& packet) {
    // The low byte of the keep-alive follows the protocol's name, its level and the flags.
    if (packet.is(Packet::Type::connect)) keep_alive = static_cast<std::uint8_t>(packet.body.at(9));
    return Fault::none;
  });
  site.daemon.start();
  EXPECT_EQ(keep_alive, 10);
  EXPECT_THAT(site.daemon.log(), HasSubstr("requires a keep-alive of 10s"));
}

TEST(BrokerTerms, APacketThatIsTooLargeIsHeldBackAndTheRestGoesOut) {
  LimitedSite site("max_packet_size 220");
  Client client = site.connect();
  site.daemon.start();
  EXPECT_THAT(site.daemon.log(), HasSubstr("maximum packet size is 220 bytes"));
  client.deliver(kDockReadings, R"({"id": "a", "time": "2025-03-03", "zra": {"1": 0.4}})", "a");
  EXPECT_TRUE(site.daemon.health_says(503, "and it allows at most 220"));
  EXPECT_TRUE(eventually([&] { return client.last(kDockStatus).has_value(); }));
  EXPECT_EQ(site.proxy.connections(), 1);
}

using LostSession = ProxiedGateway;
INSTANTIATE_TEST_SUITE_P(, LostSession, kBothVersions, name_version);

TEST_P(LostSession, IsSaidOnlyWhenThereWasOne) {
  for (int run = 0; run < 2; ++run) {
    if (run > 0) daemon.stop();
    daemon.start();
    EXPECT_THAT(daemon.log(), Not(HasSubstr("lost the session")));
  }
  broker.kill();
  broker.start();
  EXPECT_TRUE(daemon.logs("has lost the session of patinad-test"));
  EXPECT_EQ(daemon.metric("broker_sessions_lost_total"), 1);
}

using Environment = GatewayTest;

TEST_F(Environment, AProxyVariableDoesNotDivertALoopbackConnection) {
  const Proxy web_proxy(broker.port());
  const std::string address = "http" + web_proxy.uri().substr(3);
  daemon.environment = {"http_proxy=" + address, "https_proxy=" + address};
  daemon.start();
  const Process replay({program_path("patina"), "replay", "--broker", broker.uri(),
                        daemon.folder.write("dock.csv", "time,rh\n2025-03-03T08:00:00Z,50\n")},
                       daemon.environment);
  EXPECT_TRUE(eventually([&] { return stored_inputs(daemon.db()).size() == 1; })) << replay.err();
  EXPECT_EQ(web_proxy.connections(), 0);
}

TEST(ProxyExceptions, CoverThisMachineAndWhatNoProxyNames) {
  for (const char* host : {"localhost", "127.0.0.2", "::1", "Broker.Site.Test", "site.test"}) {
    EXPECT_TRUE(mqtt::is_reached_directly(host, "other.test, .site.test")) << host;
  }
  for (const char* host : {"website.test", "127.site.invalid", "192.0.2.1"}) {
    EXPECT_FALSE(mqtt::is_reached_directly(host, "site.test,,")) << host;
  }
  EXPECT_TRUE(mqtt::is_reached_directly("anything.test", "*"));
}

}  // namespace
}  // namespace patina::test
