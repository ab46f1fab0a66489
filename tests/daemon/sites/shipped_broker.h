#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/mqtt/settings.h"
#include "tests/daemon/support/daemon.h"
#include "tests/support/process.h"

namespace patina::test {

// A Mosquitto that runs on the files of deploy/mosquitto, moved to a scratch folder and to free
// loopback ports. Each user's password is its name.
class ShippedBroker {
 public:
  ShippedBroker(const std::string& acl, const std::vector<std::string>& users);

  void bridge_to(const ShippedBroker& central, const std::string& site);  // Before start().
  void start();
  void stop();

  mqtt::Settings login(const std::string& user) const;  // Over TLS.
  // A daemon on the plain listener, whose password comes as systemd would hand it over.
  std::unique_ptr<Daemon> start_daemon(std::vector<std::string> arguments = {}) const;
  // Publishes logs as the operator, and waits for their receipts.
  void replay(const std::vector<std::string>& arguments) const;
  std::string log() const { return process_->err(); }

 private:
  void install(const std::string& name, const std::map<std::string, std::string>& changes) const;

  Scratch folder_;
  int plain_port_ = free_port();
  int tls_port_ = free_port();
  std::optional<Process> process_;
};

}  // namespace patina::test
