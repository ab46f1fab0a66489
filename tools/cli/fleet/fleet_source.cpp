#include "tools/cli/fleet/fleet_source.h"

#include <algorithm>

#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/domain/input_queue.h"
#include "core/runtime/intake.h"
#include "core/runtime/retention.h"
#include "core/runtime/stored_fold.h"
#include "core/runtime/stored_setup.h"
#include "core/store/corrections.h"
#include "tools/cli/options/common_options.h"
#include "tools/cli/output/output.h"

namespace patina::cli {

void add_fleet_options(Command& command, FleetOptions& options) {
  command.option("LOG", options.logs, "Logs, or folders of them; - for standard input");
  command.option("--db", options.db, "A database, in place of logs").shown_as("FILE");
  add_log_options(command, options.log);
}

FleetSource::FleetSource(const FleetOptions& options) : db_(options.db) {
  if (options.logs.empty() == db_.empty()) throw UsageError("give either logs or --db FILE");
  if (db_.empty()) {
    open_logs_of(options);
  } else {
    open_database(options);
  }
  setup_ = std::make_shared<const Setup>(config_.setup);
}

void FleetSource::open_logs_of(const FleetOptions& options) {
  config_ = load(options.config, options.log.table);
  logs_.emplace(open_logs(options.logs, options.log, config_));
  platforms_ = logs_->platforms();
  warn_if_none_is_listed();
}

void FleetSource::open_database(const FleetOptions& options) {
  store::Connection db = store::open_for_reading(db_);
  ConfigSources sources = options.config;
  sources.stored = stored_setup(db);
  config_ = load(sources, options.log.table);
  if (const auto warning = summary_warning(db, config_.setup.settings)) warn(*warning);
  platforms_ = options.log.platform.empty()
                   ? store::platform_names(db)
                   : std::vector{store::require_platform(db, options.log.platform).name};
  std::erase_if(platforms_, [&](const std::string& name) {
    return store::is_empty(db, store::require_platform(db, name));
  });
}

// A platform takes its name from its file, so a panels file can easily miss them all.
void FleetSource::warn_if_none_is_listed() const {
  std::vector<std::string> listed;
  listed.reserve(config_.setup.panels.size());
  for (const PanelEntry& entry : config_.setup.panels) listed.push_back(entry.platform);
  if (listed.empty() || platforms_.empty() ||
      std::ranges::find_first_of(platforms_, listed) != platforms_.end())
    return;
  warn(
      fmt::format("no panel of \"{}\" is listed, so none has its coating or limits; the nearest "
                  "listed platform is \"{}\"",
                  platforms_[0], nearest(platforms_[0], listed)));
}

std::vector<PlatformView> FleetSource::views(std::optional<Time> until) const {
  std::vector<PlatformView> views(platforms_.size());
  std::vector<LogReport> reports(platforms_.size());
  {
    Progress progress("Forecasting", platforms_.size());
    parallel_for(platforms_.size(), [&](std::size_t i) {
      std::optional<Platform> platform;
      const auto start = [&]() -> Platform& { return platform.emplace(platforms_[i], setup_); };
      if (logs_ || until) {
        reports[i] = fold_platform(start, until.value_or(kLatestTime));
      } else {
        store::Connection db = store::open_for_reading(db_);
        StoredFold(db, start(), StoredFold::Start::newest_snapshot).finish(db);
      }
      views[i] = {.status = platform->status(),
                  .forecasts = platform->forecasts(),
                  .exposure = platform->exposure(),
                  .inspections = platform->inspections()};
      views[i].plans = platform->plans(views[i].forecasts);
      progress.step();
    });
  }
  warn(reports);
  if (!logs_) {
    store::Connection db = store::open_for_reading(db_);
    for (PlatformView& view : views) view.retired = store::is_retired(db, view.status.platform, "");
  }
  return views;
}

LogReport FleetSource::fold_platform(const std::function<Platform&()>& start, Time until) const {
  Platform* platform = &start();
  if (!logs_) {
    store::Connection db = store::open_for_reading(db_);
    StoredFold(db, *platform, StoredFold::Start::first_input).finish(db, until);
    return {};
  }
  if (has_spare_core()) platform->track_in_background();
  const auto add = [&](const Input& input) {
    if (time_of(input) <= until) platform->add(input);
  };
  const std::string name = platform->name();  // It must outlast a platform that is replaced.
  LogReport report = read(name, add, [&] { platform = &start(); });
  platform->settle();
  return report;
}

LogReport FleetSource::read(const std::string& platform, const InputSink& sink,
                            const std::function<void()>& start_over) const {
  if (!has_spare_core()) return read_here(platform, sink, start_over);
  InputQueue queue(sink);
  const auto enqueue = [&](const Input& input) { queue.add(input); };
  LogReport report = read_here(platform, enqueue, [&] {
    queue.drain();
    start_over();
  });
  queue.drain();
  return report;
}

LogReport FleetSource::read_here(const std::string& platform, const InputSink& sink,
                                 const std::function<void()>& start_over) const {
  if (!logs_) {
    store::Connection db = store::open_for_reading(db_);
    store::for_each_input(db, platform, sink);
    return {};
  }

  std::size_t set_aside = 0;
  const auto admit = [&](const Input& input) {
    if (judge_time(time_of(input), false, config_.clock, std::nullopt)) {
      ++set_aside;
    } else {
      sink(input);
    }
  };
  LogReport report = logs_->read(platform, admit, [&] {
    set_aside = 0;
    start_over();
  });
  if (set_aside > 0) {
    report.warnings.push_back(
        fmt::format("{}: set aside {} dated before {}, probably from an unset clock; --set "
                    "clock.earliest=TIME changes that date",
                    platform, count_of(set_aside, "input"), format_time(config_.clock.earliest)));
  }
  return report;
}

}  // namespace patina::cli
