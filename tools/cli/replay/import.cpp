#include <filesystem>

#include "core/base/text.h"
#include "core/runtime/clock.h"
#include "core/runtime/intake.h"
#include "core/runtime/stored_setup.h"
#include "core/store/rejects.h"
#include "core/store/store.h"
#include "tools/cli/options/common_options.h"
#include "tools/cli/output/output.h"
#include "tools/cli/replay/replay.h"

namespace patina::cli {
namespace {

using Sync = store::Store::Sync;

constexpr std::size_t kInputsPerCommit = 10'000;

LogReport import_platform(store::Store& store, const Logs& logs, const std::string& platform,
                          const Config& config, Time until) {
  std::vector<AddressedInput> batch;
  LogReport refused;
  std::size_t set_aside = 0;
  Time cut = kEarliestTime;
  const auto commit = [&] {
    store.write(Sync::later, [&](store::Connection& db) {
      Intake intake = store_inputs(db, batch, platform, config, std::nullopt);
      set_aside += intake.set_aside;
      refused.rejected += intake.rejected;
      if (refused.rejects.empty()) refused.rejects = std::move(intake.rejects);
    });
    batch.clear();
  };
  const auto add = [&](const Input& input) {
    if (time_of(input) > until) return;
    if (const auto* summary = std::get_if<Summary>(&input)) cut = std::max(cut, summary->until);
    batch.push_back({platform, input});
    if (batch.size() == kInputsPerCommit) commit();
  };
  LogReport report = logs.read(platform, add, [] { /* What comes again is a repeat. */ });
  commit();

  store.write(Sync::now, [&](store::Connection& db) {
    store::keep_rejects(db, report.rejects, wall_clock(), config.limits.rejects);
    store::keep_rejects(db, refused.rejects, wall_clock(), config.limits.rejects);
    // The cut is set last, since the readings that warm up after a summary are older than it.
    const auto row = store::find_platform(db, platform);
    if (row && cut > row->cut) store::cut_history(db, *row, cut, kEarliestTime);
  });
  warn(refused);
  if (set_aside > 0) {
    warn(fmt::format("{}: set aside {} dated before {}; run `patina admit` to use them", platform,
                     count_of(set_aside, "input"), format_time(config.clock.earliest)));
  }
  return report;
}

}  // namespace

void import_logs(const FleetOptions& options, Time until) {
  // The database is made last, so that a mistake in the options leaves none behind.
  ConfigSources sources = options.config;
  if (std::error_code absent; std::filesystem::file_size(options.db, absent) > 0 && !absent) {
    store::Connection db = store::open_for_reading(options.db);
    sources.stored = stored_setup(db);
  }
  const Config config = load(sources, options.log.table);
  const Logs logs = open_logs(options.logs, options.log, config);

  store::Store store({.path = options.db});
  store.write(Sync::now, [&](store::Connection& db) { save_setup(db, config.setup_text); });
  std::vector<LogReport> reports;
  Progress progress("Storing", logs.platforms().size());
  for (const std::string& platform : logs.platforms()) {
    reports.push_back(import_platform(store, logs, platform, config, until));
    progress.step();
  }
  warn(reports);
  store.sync();
}

}  // namespace patina::cli
