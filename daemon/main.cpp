#include <fmt/core.h>

#include "core/arguments/command.h"
#include "core/config/document.h"
#include "daemon/daemon.h"
#include "daemon/reload.h"

namespace patina {
namespace {

struct Arguments {
  ConfigSources sources;
  std::optional<std::string> broker;
  std::optional<std::string> db;
  std::optional<std::string> http;
  bool check = false;
};

void run(const Arguments& arguments) {
  ConfigSources sources = arguments.sources;
  if (arguments.broker) sources.overrides.push_back("mqtt.broker=" + *arguments.broker);
  if (arguments.db) sources.overrides.push_back("store.path=" + *arguments.db);
  if (arguments.http) sources.overrides.push_back("http.listen=" + *arguments.http);
  if (!arguments.check) return run_daemon(sources);

  Config config = load_daemon_config(sources);
  Keys keys;
  declare_keys(keys, config);
  fmt::print("# The configuration is valid. These are the values in force.\n\n{}",
             describe_config(keys));
}

void define(cli::Command& command) {
  Arguments& arguments = command.runs(run);
  ConfigSources& sources = arguments.sources;
  command.option("--config", sources.file, "A TOML configuration").shown_as("FILE");
  command.option("--broker", arguments.broker, "tcp://HOST:PORT or ssl://HOST:PORT")
      .shown_as("URI");
  command.option("--db", arguments.db, "The database, made if it is missing").shown_as("FILE");
  command.option("--http", arguments.http, "Where to serve the page").shown_as("ADDRESS:PORT|off");
  command.option("--model", sources.model, "A model from `patina fit`").shown_as("FILE");
  command.option("--panels", sources.panels, "Each panel's coating, age and limits")
      .shown_as("FILE");
  command.option("--set", sources.overrides, "One setting; may be repeated").shown_as("KEY=VALUE");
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
