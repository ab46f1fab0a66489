#include <algorithm>

#include "core/base/text.h"
#include "core/domain/reconciler.h"
#include "core/formats/logs/canonical.h"
#include "core/formats/payloads/encode.h"
#include "core/formats/payloads/topics.h"
#include "core/store/inputs.h"
#include "core/store/store.h"
#include "tools/cli/commands.h"
#include "tools/cli/options/common_options.h"
#include "tools/cli/output/output.h"

namespace patina::cli {
namespace {

struct ExportArguments {
  std::string db;
  std::string platform;
  bool all = false;
};

// Inputs are written as `mosquitto_sub -v` would have captured them, conflicts included.
void export_inputs(store::Connection& db, const std::string& platform) {
  const Topics topics(DecoderOptions().prefix);
  store::for_each_input(db, platform, [&](const Input& input) {
    fmt::print("{} {}\n", topics.input(platform, input), to_json(input));
  });
  if (const std::uint64_t count = store::require_platform(db, platform).set_aside) {
    warn(fmt::format("{}: left out {} set aside; run `patina admit` to use them", platform,
                     count_of(count, "input")));
  }
}

void export_readings(store::Connection& db, const store::PlatformRow& platform) {
  std::vector<std::string> panels = platform.panels;
  std::ranges::sort(panels);
  FurtherColumns further;
  store::for_each_input(db, platform.name, [&further](const Input& input) {
    if (const auto* reading = std::get_if<Reading>(&input)) further.add(*reading);
  });
  CanonicalWriter writer(stdout, panels, further);
  Reading listed;
  const InputSink write = [&](const Input& input) {
    const auto* reading = std::get_if<Reading>(&input);
    if (reading == nullptr) return;
    // A running daemon may add a panel after the header has been written.
    listed = *reading;
    erase_values(listed, [&](const Channel& channel, std::string_view panel, double /*value*/) {
      return !writer.has_column(channel, panel);
    });
    writer.write(listed);
  };
  Reconciler reconciler;
  store::for_each_input(db, platform.name,
                        [&](const Input& input) { reconciler.add(input, write); });
  reconciler.finish(write);
  if (platform.cut > kEarliestTime) {
    warn(fmt::format("readings before {} were summarised; --all includes the summaries",
                     format_time(platform.cut)));
  }
}

void run_export(const ExportArguments& arguments) {
  if (arguments.platform.empty() && !arguments.all) throw UsageError("give --platform, or --all");
  store::Connection db = store::open_for_reading(arguments.db);
  if (!arguments.all) return export_readings(db, store::require_platform(db, arguments.platform));
  for (const std::string& platform :
       arguments.platform.empty() ? store::platform_names(db) : std::vector{arguments.platform}) {
    export_inputs(db, platform);
  }
}

}  // namespace

void add_export(Command& parent) {
  Command command = parent.subcommand("export", "Print what a database holds, for `replay`");
  ExportArguments& arguments = command.runs(run_export);
  add_db_option(command, arguments.db);
  command
      .option("--platform", arguments.platform,
              "The platform whose readings are printed, as canonical CSV")
      .shown_as("NAME");
  command.flag("--all", arguments.all, "Admitted inputs of every kind, as topics and payloads");
  command.example("patina export --db patina.db --platform dock-01 > dock-01.csv");
}

}  // namespace patina::cli
