#include "tests/daemon/support/broker.h"

#include <csignal>
#include <cstdlib>
#include <stdexcept>

#include <fmt/format.h>
#include <netinet/in.h>
#include <pwd.h>
#include <sys/socket.h>
#include <unistd.h>

#include "tests/daemon/support/stop_broker.h"

namespace patina::test {

Broker::Broker(const std::string& settings) : port_(free_port()) {
  // Started by root, Mosquitto would otherwise change user, and lose sight of the test's files.
  config_ = folder_.write(
      "mosquitto.conf",
      fmt::format(
          "user {}\nmax_queued_messages 100000\nset_tcp_nodelay true\nlistener {} 127.0.0.1\n{}\n",
          getpwuid(geteuid())->pw_name, port_,
          fmt::format(fmt::runtime(settings), fmt::arg("dir", folder_.path()))));
  start();
}

void Broker::start() {
  const char* program =
      access("/usr/sbin/mosquitto", X_OK) == 0 ? "/usr/sbin/mosquitto" : "mosquitto";
  if (const char* aedes = std::getenv("PATINA_AEDES")) {
    process_.emplace(std::vector<std::string>{"node", aedes, std::to_string(port_)});
  } else {
    process_.emplace(std::vector<std::string>{program, "-c", config_});
  }
  const auto listening = [this] {
    const int probe = connect_to(port_);
    if (probe >= 0) close(probe);
    return probe >= 0 || !process_->running();
  };
  if (!eventually(listening) || !process_->running()) {
    throw std::runtime_error("the broker did not start: " + log());
  }
}

void Broker::stop() {
  stop_broker(*process_);
}

void Broker::kill() {
  process_->signal(SIGKILL);
  process_->wait();
}

std::string Broker::uri() const {
  return fmt::format("tcp://127.0.0.1:{}", port_);
}

int connect_to(int port) {
  const int link = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
  const sockaddr_in address{
      .sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
  if (connect(link, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0) return link;
  close(link);
  return -1;
}

}  // namespace patina::test
