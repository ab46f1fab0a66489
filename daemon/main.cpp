#include <fmt/core.h>

#include "core/config/command_options.h"
#include "core/config/document.h"
#include "daemon/central.h"
#include "daemon/configuration.h"
#include "daemon/daemon.h"

namespace patina {
namespace {

struct Arguments {
  ConfigSources sources;
  bool check = false;
  bool central = false;
};

void run(const Arguments& arguments) {
  if (!arguments.check) {
    return arguments.central ? run_central(arguments.sources) : run_daemon(arguments.sources);
  }

  Config config = load_daemon_config(arguments.sources);
  Keys keys;
  declare_keys(keys, config);
  fmt::print("# The configuration is valid. These are the values in force.\n\n{}",
             describe_config(keys));
}

void define(cli::Command& command) {
  Arguments& arguments = command.runs(run);
  cli::add_setup_options(command, arguments.sources);
  std::vector<std::string>& settings = arguments.sources.overrides;
  command
      .shorthand("--broker", "mqtt.broker", settings, "tcp://HOST:PORT, or ssl://, ws:// or wss://")
      .shown_as("URI");
  command
      .shorthand("--db", "store.path", settings,
                 "The database file; it is created if it is missing")
      .shown_as("FILE");
  command.shorthand("--http", "http.listen", settings, "Where to serve the page")
      .shown_as("ADDRESS:PORT|off");
  command.flag("--central", arguments.central,
               "Only serve one page for all the gateways that report to the broker");
  command.flag("--check", arguments.check, "Check the configuration, print it, and stop");
  command.example("patinad --broker tcp://localhost:1883 --db patina.db");
}

}  // namespace
}  // namespace patina

int main(int argc, char** argv) {
  return patina::cli::run_program(
      "patinad", "Takes corrosion sensors' readings over MQTT, and publishes failure windows.",
      patina::define, argc, argv);
}
