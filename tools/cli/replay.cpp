#include "tools/cli/replay/replay.h"

#include "core/base/error.h"
#include "tools/cli/commands.h"
#include "tools/cli/options/common_options.h"

namespace patina::cli {
namespace {

void run_replay(const ReplayArguments& arguments) {
  if (!arguments.broker.empty()) return replay_to_broker(arguments);
  if (arguments.speed || arguments.timeout) throw UsageError("--speed and --timeout need --broker");

  FleetOptions fleet = arguments.fleet;
  if (!fleet.db.empty()) {
    import_logs(fleet, arguments.until);
    fleet = {.db = fleet.db};
  }
  replay_offline(FleetSource(fleet), arguments);
}

}  // namespace

void add_replay(Command& parent) {
  Command command = parent.subcommand("replay", "Run logs through the engine, or publish them");
  ReplayArguments& arguments = command.runs(run_replay);
  command.option("LOG", arguments.fleet.logs, "Logs, or folders of them; - for standard input")
      .required();
  command.option("--until", arguments.until, "Leave out what came after this time");
  command.flag("--history", arguments.history, "Print a forecast for each day");
  command.flag("--events", arguments.events,
               "Print the events, and no forecasts unless with --history");
  command.option("--db", arguments.fleet.db, "Add the logs to this database, and forecast from it")
      .shown_as("FILE");
  command.option("--broker", arguments.broker, "Publish to this broker, and wait for receipts")
      .shown_as("URI");
  command.option("--speed", arguments.speed, "Publish at this many times real time")
      .within(1e-3, 1e12);
  command.option("--timeout", arguments.timeout, "Stop after this long without a receipt (30s)");
  add_format_option(command, arguments.output);
  add_setup_options(command, arguments.fleet.config);
  add_log_options(command, arguments.fleet.log);
  command.example("patina replay dock-01.csv --set metal_loss.limit=20");
  command.example("patina replay logs/*.csv --broker tcp://localhost:1883");
}

}  // namespace patina::cli
