#include "core/runtime/rename.h"

#include <algorithm>

#include "core/base/text.h"
#include "core/domain/validation.h"
#include "core/runtime/clock.h"
#include "core/store/corrections.h"
#include "core/store/store.h"
#include "tools/cli/commands.h"
#include "tools/cli/fleet/fleet_source.h"
#include "tools/cli/options/common_options.h"
#include "tools/cli/output/output.h"

namespace patina::cli {
namespace {

struct RenameArguments {
  FleetOptions fleet;
  std::string from;
  std::string to;
  std::string note;
};

void run_rename(const RenameArguments& arguments) {
  const std::string& from = arguments.from;
  const std::string& to = arguments.to;
  if (const auto cause = check_name(to)) throw UsageError("--to: {}", *cause);
  if (from == to) throw UsageError("--to is the name that the platform has already");
  const FleetSource source(arguments.fleet);
  const Setup& setup = source.config().setup;

  Renamed renamed;
  store::Store store({.path = arguments.fleet.db, .role = store::Store::Role::editor});
  store.write(store::Store::Sync::now, [&](store::Connection& db) {
    renamed = rename_platform(db, from, to, setup.settings);
    // A running daemon learns of each name by its own record.
    const Time now = wall_clock();
    store::record_correction(db, {now, from, "rename", "to " + to, renamed.inputs, arguments.note});
    store::record_correction(db,
                             {now, to, "rename", "from " + from, renamed.inputs, arguments.note});
  });
  fmt::print("{} {} to {}: {}\n", renamed.joined ? "joined" : "renamed", from, to,
             count_of(renamed.inputs, "input"));

  const auto lists = [&setup](const std::string& platform) {
    return std::ranges::count(setup.panels, platform, &PanelEntry::platform) > 0;
  };
  if (lists(from) && !lists(to)) {
    warn(
        fmt::format("the panels are listed under {}: list them under {}, or they lose their "
                    "coatings and limits",
                    from, to));
  }
}

}  // namespace

void add_rename(Command& parent) {
  Command command =
      parent.subcommand("rename", "Rename a platform, or join it to another's history");
  RenameArguments& arguments = command.runs(run_rename);
  add_db_option(command, arguments.fleet.db);
  command.option("--platform", arguments.from, "The old name").shown_as("OLD").required();
  command.option("--to", arguments.to, "The new name").shown_as("NEW").required();
  command.option("--note", arguments.note, "The reason, which is stored with the correction");
  command.example("patina rename --db patina.db --platform dock-01 --to pier-north");
}

}  // namespace patina::cli
