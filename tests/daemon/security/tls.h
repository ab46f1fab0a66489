#pragma once

#include <optional>
#include <string>
#include <vector>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/daemon/support/gateway.h"

namespace patina::test {

inline void expect_to_store_through(const mqtt::Settings& settings) {
  Client client(settings, "patina/v1/out/#");
  EXPECT_EQ(client.deliver("dock", wet_dry_cycles(0, 5)).get<double>("stored"), 5);
}

inline void expect_no_connection(Daemon& daemon, const std::string& cause) {
  daemon.launch();
  ASSERT_TRUE(daemon.logs(" connect"));
  EXPECT_THAT(daemon.log(), testing::HasSubstr(cause));
  EXPECT_THAT(daemon.log(), testing::Not(testing::HasSubstr("connected to")));
}

// A broker with certificates that are made afresh for each test.
class Tls : public testing::Test {
 protected:
  Tls() {
    make_certificate("authority", {});
    make_certificate("other-authority", {});
  }

  std::string file(const std::string& name) const { return folder_.path(name); }

  // `subject` is an alternative name, as OpenSSL spells it.
  void issue(const std::string& name, const std::string& authority, const std::string& subject) {
    make_certificate(
        name, {"-CA", file(authority + ".crt"), "-CAkey", file(authority + ".key"), "-addext",
               "basicConstraints=CA:FALSE", "-addext", "subjectAltName=" + subject});
  }

  void start_broker(const std::string& subject, const std::string& more_settings = "") {
    issue("broker", "authority", subject);
    broker_.emplace(fmt::format("allow_anonymous true\ncafile {}\ncertfile {}\nkeyfile {}\n{}",
                                file("authority.crt"), file("broker.crt"), file("broker.key"),
                                more_settings));
  }

  std::string uri() const { return fmt::format("ssl://127.0.0.1:{}", broker_->port()); }

  Daemon daemon_with(const std::vector<std::string>& assignments) const {
    std::vector<std::string> arguments;
    for (const std::string& one : assignments) arguments.insert(arguments.end(), {"--set", one});
    return Daemon(uri(), arguments);
  }

  std::string trusting(const std::string& authority) const {
    return "mqtt.ca_file=" + file(authority + ".crt");
  }

 private:
  void make_certificate(const std::string& name, std::vector<std::string> options) const {
    options.insert(options.begin(),
                   {"openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                    "ec_paramgen_curve:P-256", "-nodes", "-days", "2", "-subj", "/CN=" + name,
                    "-keyout", file(name + ".key"), "-out", file(name + ".crt")});
    must_run(options);
  }

  Scratch folder_;
  std::optional<Broker> broker_;
};

}  // namespace patina::test
