#include <algorithm>

#include "core/base/parallel.h"
#include "core/domain/reconciler.h"
#include "core/engine/platform.h"
#include "tools/cli/output/forecast_table.h"
#include "tools/cli/replay/replay.h"

namespace patina::cli {
namespace {

struct Replayed {
  std::vector<Forecast> forecasts;
  std::vector<EventNotice> events;
  LogReport report;
};

class Replayer {
 public:
  Replayer(const std::string& name, std::shared_ptr<const Setup> setup,
           const ReplayArguments& arguments)
      : arguments_(arguments), platform_(name, std::move(setup)) {
    if (arguments.events) platform_.watch([this](const Observation& one) { keep_event(one); });
    if (arguments.history)
      platform_.watch_inputs([this](const Input& input) { move_to(time_of(input)); });
  }

  Platform& platform() { return platform_; }

  Replayed finish(LogReport report) {
    if (arguments_.history) {
      close_day();
    } else if (!arguments_.events) {
      replayed_.forecasts = platform_.forecasts();
    }
    std::ranges::stable_sort(replayed_.events, {}, [](const auto& one) { return one.event.time; });
    const PlatformStatus status = platform_.status();
    if (status.conflicts > 0) {
      report.warnings.push_back(platform_.name() + ": " + describe_conflicts(status.conflicts));
    }
    for (const std::string& fault : status.faults) {
      report.warnings.push_back(platform_.name() + ": " + fault);
    }
    if (platform_.time() && platform_.panel_names().empty()) {
      report.warnings.push_back(platform_.name() +
                                " has no ZRA current or free corrosion, so there is no panel to "
                                "forecast; `patina read` shows how its columns were read");
    }
    replayed_.report = std::move(report);
    return std::move(replayed_);
  }

 private:
  void keep_event(const Observation& observation) {
    const auto* event = std::get_if<Event>(&observation.what);
    if (event != nullptr && !platform_.is_retired(observation.panel)) {
      replayed_.events.push_back({platform_.name(), observation.panel, *event});
    }
  }

  void move_to(Time time) {
    if (time < day_ + kDay) return;
    close_day();
    day_ = start_of_day(time);
  }

  void close_day() {
    for (const std::string& panel : platform_.panel_names()) {
      for (const Kind kind : kKinds) {
        if (platform_.as_of(panel, kind) < day_) continue;
        replayed_.forecasts.push_back(*platform_.forecast(panel, kind));
      }
    }
  }

  const ReplayArguments& arguments_;
  Platform platform_;
  Time day_ = kEarliestTime - kDay;
  Replayed replayed_;
};

}  // namespace

void replay_offline(const FleetSource& source, const ReplayArguments& arguments) {
  const auto& platforms = source.platforms();
  std::vector<Replayed> results(platforms.size());
  {
    Progress progress("Replaying", platforms.size());
    parallel_for(platforms.size(), [&](std::size_t i) {
      std::optional<Replayer> replayer;
      const auto start = [&]() -> Platform& {
        return replayer.emplace(platforms[i], source.setup(), arguments).platform();
      };
      LogReport report = source.fold_platform(start, arguments.until);
      results[i] = replayer->finish(std::move(report));
      progress.step();
    });
  }

  Replayed all;
  std::vector<LogReport> reports;
  for (Replayed& result : results) {
    reports.push_back(std::move(result.report));
    std::ranges::move(result.events, std::back_inserter(all.events));
    std::ranges::move(result.forecasts, std::back_inserter(all.forecasts));
  }
  warn(reports);
  if (all.forecasts.empty() && !arguments.events) {
    warn(arguments.until < kLatestTime ? "there is nothing to forecast by the time of --until"
                                       : "there is nothing to forecast");
  }
  std::vector<Record> events(all.events.size());
  std::ranges::transform(all.events, events.begin(),
                         [](const auto& one) { return to_record(one); });
  arguments.output.rows(events);
  print_forecasts(arguments.output, all.forecasts);
}

}  // namespace patina::cli
