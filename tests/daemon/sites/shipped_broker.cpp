#include "tests/daemon/sites/shipped_broker.h"

#include <csignal>
#include <filesystem>

#include <pwd.h>
#include <unistd.h>

#include "core/base/error.h"
#include "core/base/files.h"
#include "tests/daemon/support/stop_broker.h"

namespace patina::test {
namespace {

std::string shipped(const std::string& name) {
  return read_file(source_path("deploy/mosquitto/" + name));
}

}  // namespace

ShippedBroker::ShippedBroker(const std::string& acl, const std::vector<std::string>& users) {
  for (const char* name : {"conf.d", "certs"})
    std::filesystem::create_directory(folder_.path(name));
  // As Debian's own.
  folder_.write(
      "mosquitto.conf",
      fmt::format("user {0}\npersistence true\npersistence_location {1}/\ninclude_dir {1}/conf.d\n",
                  getpwuid(geteuid())->pw_name, folder_.path()));
  install("queues.conf", {});
  install("access.conf", {{"/etc/mosquitto", folder_.path()},
                          {"listener 1883", fmt::format("listener {}", plain_port_)},
                          {"listener 8883", fmt::format("listener {} 127.0.0.1", tls_port_)}});
  folder_.write("patina.acl", shipped(acl));

  std::string passwords;
  for (const std::string& user : users) {
    passwords += fmt::format("{0}:{0}\n", user);
    folder_.write(user + ".password", user);
  }
  folder_.write("mqtt-password", "patinad\n");
  must_run({"mosquitto_passwd", "-U", folder_.write("patina.passwords", passwords)});
  must_run({"openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
            "-nodes", "-subj", "/CN=broker", "-addext", "subjectAltName=IP:127.0.0.1", "-keyout",
            folder_.path("certs/broker.key"), "-out", folder_.path("certs/broker.crt")});
}

void ShippedBroker::install(const std::string& name,
                            const std::map<std::string, std::string>& changes) const {
  std::string text = shipped(name);
  for (const auto& [from, to] : changes) {
    // A missed one could leave a real address in the file.
    if (text.find(from) == std::string::npos) throw Error("{} no longer has {}", name, from);
    for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
      text.replace(at, from.size(), to);
    }
  }
  folder_.write("conf.d/" + name, text);
}

void ShippedBroker::bridge_to(const ShippedBroker& central, const std::string& site) {
  install("bridge.conf",
          {{"central.example.org:8883", fmt::format("127.0.0.1:{}", central.tls_port_)},
           {"/etc/mosquitto/ca_certificates/central.crt", central.folder_.path("certs/broker.crt")},
           {"SITE", site},
           {"PASSWORD", site},
           {"restart_timeout 5 60", "restart_timeout 1"}});
}

void ShippedBroker::start() {
  const char* program =
      access("/usr/sbin/mosquitto", X_OK) == 0 ? "/usr/sbin/mosquitto" : "mosquitto";
  process_.emplace(std::vector<std::string>{program, "-c", folder_.path("mosquitto.conf")});
  const auto started = [this] { return log().find(" running\n") != std::string::npos; };
  eventually([&] { return started() || !process_->running(); });
  if (!started()) throw Error("mosquitto did not start: {}", log());
}

void ShippedBroker::stop() {
  stop_broker(*process_);
}

mqtt::Settings ShippedBroker::login(const std::string& user) const {
  return {.broker = fmt::format("ssl://127.0.0.1:{}", tls_port_),
          .username = user,
          .password_file = user.empty() ? "" : folder_.path(user + ".password"),
          .ca_file = folder_.path("certs/broker.crt")};
}

std::unique_ptr<Daemon> ShippedBroker::start_daemon(std::vector<std::string> arguments) const {
  arguments.insert(arguments.end(), {"--set", "mqtt.username=patinad", "--set", "profile=chamber"});
  auto daemon = std::make_unique<Daemon>(fmt::format("tcp://127.0.0.1:{}", plain_port_), arguments);
  daemon->environment = {"CREDENTIALS_DIRECTORY=" + folder_.path()};
  daemon->start();
  return daemon;
}

void ShippedBroker::replay(const std::vector<std::string>& arguments) const {
  const mqtt::Settings settings = login("operator");
  std::vector<std::string> command = {program_path("patina"),
                                      "replay",
                                      "--broker",
                                      settings.broker,
                                      "--set",
                                      "mqtt.username=operator",
                                      "--set",
                                      "mqtt.password_file=" + settings.password_file,
                                      "--set",
                                      "mqtt.ca_file=" + settings.ca_file};
  command.insert(command.end(), arguments.begin(), arguments.end());
  must_run(command);
}

}  // namespace patina::test
