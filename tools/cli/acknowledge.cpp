#include <string>

#include "core/base/text.h"
#include "core/runtime/clock.h"
#include "core/runtime/recording.h"
#include "core/store/store.h"
#include "tools/cli/commands.h"
#include "tools/cli/options/common_options.h"

namespace patina::cli {
namespace {

struct AcknowledgeArguments {
  std::string db;
  AlarmChoice alarm;
  std::string by;
  bool undo = false;
};

void run_acknowledge(const AcknowledgeArguments& arguments) {
  Alarm alarm;
  store::Store store({.path = arguments.db, .role = store::Store::Role::editor});
  store.write(store::Store::Sync::now, [&](store::Connection& db) {
    const auto change = arguments.undo ? undo_acknowledgement : acknowledge_alarm;
    alarm = change(db, arguments.alarm, arguments.by, wall_clock());
  });
  const auto& seen = alarm.acknowledged;
  fmt::print(
      "{}: {} {}\n", alarm.platform, describe(alarm),
      seen ? fmt::format("was acknowledged by {} at {}", printable(seen->by), format_time(seen->at))
           : "is no longer acknowledged");
}

}  // namespace

void add_acknowledge(Command& parent) {
  Command command = parent.subcommand("acknowledge", "Acknowledge an alarm, until it gets worse");
  AcknowledgeArguments& arguments = command.runs(run_acknowledge);
  add_db_option(command, arguments.db);
  command.option("--platform", arguments.alarm.platform, "The platform")
      .shown_as("NAME")
      .required();
  command.option("--panel", arguments.alarm.panel, "The panel; without it, the platform's silence")
      .shown_as("NAME");
  command
      .option("--kind", arguments.alarm.kind,
              "The kind of forecast, if the panel has several alarms")
      .shown_as("KIND");
  command.option("--by", arguments.by, "The name of the person who acknowledges it")
      .shown_as("NAME")
      .required();
  command.flag("--undo", arguments.undo, "Withdraw the acknowledgement instead");
  command.example("patina acknowledge --db patina.db --platform dock-01 --panel 2 --by Ann");
}

}  // namespace patina::cli
