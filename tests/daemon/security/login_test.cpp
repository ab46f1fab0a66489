// TLS and passwords.

#include <fstream>

#include <gmock/gmock.h>

#include "core/base/files.h"
#include "tests/daemon/security/tls.h"

namespace patina::test {
namespace {

using testing::HasSubstr;
using testing::Not;

TEST_F(Tls, CarriesReadingsInBothVersionsOfMqtt) {
  start_broker("IP:127.0.0.1");
  for (const char* version : {"mqtt.version=3.1.1", "mqtt.version=5"}) {
    Daemon daemon = daemon_with({trusting("authority"), version});
    daemon.start();
    expect_to_store_through({.broker = uri(), .ca_file = file("authority.crt")});
  }
}

TEST_F(Tls, ReachesAnIpv6AddressAndChecksIt) {
  std::string addresses;
  std::getline(std::ifstream("/proc/net/if_inet6"), addresses, '\0');
  if (addresses.find("00000000000000000000000000000001") == std::string::npos) {
    GTEST_SKIP() << "this machine has no IPv6 loopback";
  }
  for (const std::string subject : {"IP:::1", "IP:127.0.0.1"}) {
    const int port = free_port();
    start_broker(subject, fmt::format("listener {} ::1\ncertfile {}\nkeyfile {}", port,
                                      file("broker.crt"), file("broker.key")));
    Daemon daemon(fmt::format("ssl://[::1]:{}", port), {"--set", trusting("authority")});
    subject == "IP:::1" ? daemon.start() : expect_no_connection(daemon, "TLS handshake failed");
  }
}

TEST_F(Tls, ACertificateThatExpiresSoonIsWarnedOf) {
  start_broker("IP:127.0.0.1");
  Daemon daemon = daemon_with({trusting("authority")});
  daemon.start();
  EXPECT_TRUE(daemon.health_says(200, "authority.crt expires on"));
}

TEST_F(Tls, ACertificateForAnotherHostIsRefusedUnlessTheCheckIsOff) {
  start_broker("DNS:elsewhere.invalid");
  Daemon careful = daemon_with({trusting("authority")});
  expect_no_connection(careful, "TLS handshake failed");
  daemon_with({trusting("authority"), "mqtt.verify_host=false"}).start();
}

TEST_F(Tls, AnUnknownAuthorityIsAlwaysRefused) {
  start_broker("IP:127.0.0.1");
  for (const std::vector<std::string>& assignments :
       {std::vector<std::string>{}, {"mqtt.verify_host=false"}, {trusting("other-authority")}}) {
    Daemon daemon = daemon_with(assignments);
    expect_no_connection(daemon, "TLS handshake failed");
  }
}

TEST_F(Tls, ABrokerThatAsksForACertificateGetsTheConfiguredOne) {
  start_broker("IP:127.0.0.1", "require_certificate true");
  issue("gateway", "authority", "DNS:gateway.invalid");
  Daemon without = daemon_with({trusting("authority")});
  expect_no_connection(without, "check the certificates");

  Daemon with = daemon_with({trusting("authority"), "mqtt.cert_file=" + file("gateway.crt"),
                             "mqtt.key_file=" + file("gateway.key")});
  with.start();
  expect_to_store_through({.broker = uri(),
                           .ca_file = file("authority.crt"),
                           .cert_file = file("gateway.crt"),
                           .key_file = file("gateway.key")});
}

class Password : public testing::TestWithParam<const char*> {
 protected:
  static constexpr const char* kSecret = "s3cret #'ü";
  static constexpr const char* kTelltale = "s3cret";

  Password() {
    must_run({"mosquitto_passwd", "-b", "-c", folder.path("users"), "gateway", kSecret});
    broker.emplace("password_file " + folder.path("users"));
    daemon.emplace(broker->uri(), std::vector<std::string>{
                                      "--set", "mqtt.username=gateway", "--set", "log.level=debug",
                                      "--set", std::string("mqtt.version=") + GetParam()});
  }

  void use_file(const std::string& content) {
    daemon->arguments.insert(daemon->arguments.end(),
                             {"--set", "mqtt.password_file=" + folder.write("password", content)});
  }

  void expect_it_kept_secret() {
    for (const char* path : {"/", "/healthz", "/metrics", "/api/v1/forecasts"}) {
      const HttpAnswer answer = daemon->get(path);
      EXPECT_NE(answer.body, "") << path;
      EXPECT_THAT(answer.body, Not(HasSubstr(kTelltale))) << path;
    }
    EXPECT_EQ(daemon->stop(), 0);
    EXPECT_THAT(daemon->log(), Not(HasSubstr(kTelltale)));
    EXPECT_THAT(read_file(daemon->db()), Not(HasSubstr(kTelltale)));

    daemon->arguments.emplace_back("--check");
    daemon->launch();
    EXPECT_EQ(daemon->process().wait(), 0);
    EXPECT_THAT(daemon->process().out(),
                testing::AllOf(HasSubstr("password_file"), Not(HasSubstr(kTelltale))));
  }

  Scratch folder;
  std::optional<Broker> broker;
  std::optional<Daemon> daemon;
};

INSTANTIATE_TEST_SUITE_P(, Password, testing::Values("3.1.1", "5"),
                         [](const auto& one) { return std::string("Mqtt") + one.param[0]; });

TEST_P(Password, ComesFromAFile) {
  use_file(std::string(kSecret) + "\r\n");
  daemon->start();
  expect_to_store_through(
      {.broker = broker->uri(), .username = "gateway", .password_file = folder.path("password")});
  expect_it_kept_secret();
}

TEST_P(Password, ComesFromASystemdCredential) {
  folder.write("mqtt-password", kSecret);
  daemon->environment = {"CREDENTIALS_DIRECTORY=" + folder.path()};
  daemon->start();
  expect_it_kept_secret();
}

TEST_P(Password, AWrongOneIsReportedButNotShown) {
  use_file("s3cret, but wrong");
  expect_no_connection(*daemon, "not authorised");
  expect_it_kept_secret();
}

TEST(MisplacedPassword, IsRefusedWithoutBeingRepeated) {
  const Scratch folder;
  for (const auto& [option, value] : std::vector<std::pair<std::string, std::string>>{
           {"--broker", "tcp://gateway:s3cret@127.0.0.1:1"},
           {"--set", "mqtt.password=s3cret"},
           {"--config", folder.write("a.toml", "[mqtt]\npassword = 's3cret'\n")}}) {
    const Finished finished = run({program_path("patinad"), "--check", option, value});
    EXPECT_NE(finished.status, 0) << value;
    EXPECT_THAT(finished.out + finished.err,
                testing::AllOf(HasSubstr("mqtt.password_file"), Not(HasSubstr("s3cret"))));
  }
}

}  // namespace
}  // namespace patina::test
