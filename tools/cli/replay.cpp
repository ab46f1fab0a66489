#include <algorithm>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/engine/platform.h"
#include "tools/cli/commands.h"
#include "tools/cli/support/common_options.h"
#include "tools/cli/support/fleet_source.h"
#include "tools/cli/support/forecast_table.h"
#include "tools/cli/support/log_import.h"
#include "tools/cli/support/log_publisher.h"

namespace patina::cli {
namespace {

struct ReplayArguments {
  FleetOptions fleet;
  Time until = kDusk;
  bool history = false;
  bool events = false;
  std::string broker;
  std::optional<double> speed;
  std::optional<Duration> timeout;
  Output output;
};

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
  }

  void add(const Input& input) {
    const Time time = time_of(input);
    if (time > arguments_.until) return;
    if (arguments_.history && time >= day_ + kDay) {
      close_day();
      day_ = start_of_day(time);
    }
    platform_.add(input);
  }

  Replayed finish(LogReport report, std::span<const std::string> retired) {
    platform_.settle();
    if (arguments_.history) {
      close_day();
    } else if (!arguments_.events) {
      replayed_.forecasts = platform_.forecasts();
    }
    std::ranges::stable_sort(replayed_.events, {}, [](const auto& one) { return one.event.time; });
    const PlatformStatus status = platform_.status(retired);
    if (status.conflicts > 0) {
      report.warnings.push_back(
          fmt::format("{}: {} where one channel has two values at one time; the larger was used",
                      platform_.name(), count_of(status.conflicts, "conflict")));
    }
    for (const std::string& fault : status.faults) {
      report.warnings.push_back(platform_.name() + ": " + fault);
    }
    if (platform_.time() && platform_.panel_names().empty()) {
      report.warnings.push_back(platform_.name() + " has no ZRA current, so no panel to forecast");
    }
    replayed_.report = std::move(report);
    return std::move(replayed_);
  }

 private:
  void keep_event(const Observation& observation) {
    if (const auto* event = std::get_if<Event>(&observation.what)) {
      replayed_.events.push_back({platform_.name(), observation.panel, *event});
    }
  }

  void close_day() {
    platform_.settle();
    for (const std::string& panel : platform_.panel_names()) {
      for (const Kind kind : kKinds) {
        if (platform_.as_of(panel, kind) < day_) continue;
        replayed_.forecasts.push_back(*platform_.forecast(panel, kind));
      }
    }
  }

  const ReplayArguments& arguments_;
  Platform platform_;
  Time day_ = kDawn - kDay;
  Replayed replayed_;
};

void replay_offline(const FleetSource& source, const ReplayArguments& arguments) {
  const auto setup = std::make_shared<const Setup>(source.config().setup);
  const auto& platforms = source.platforms();
  std::vector<Replayed> results(platforms.size());
  {
    Progress progress("Replaying", platforms.size());
    parallel_for(platforms.size(), [&](std::size_t i) {
      std::optional<Replayer> replayer;
      LogReport report = source.fold(platforms[i], replayer, setup, arguments);
      results[i] = replayer->finish(std::move(report), source.retired_panels(platforms[i]));
      progress.step();
    });
  }

  Replayed all;
  for (Replayed& result : results) {
    warn(result.report);
    std::ranges::move(result.events, std::back_inserter(all.events));
    std::ranges::move(result.forecasts, std::back_inserter(all.forecasts));
  }
  const auto is_retired = [&](const auto& one) {
    return source.is_retired(one.platform, one.panel);
  };
  std::erase_if(all.forecasts, is_retired);
  std::erase_if(all.events, is_retired);
  if (all.forecasts.empty() && !arguments.events) {
    warn(arguments.until < kDusk ? "there is nothing to forecast by the time of --until"
                                 : "there is nothing to forecast");
  }
  std::vector<Record> events(all.events.size());
  std::ranges::transform(all.events, events.begin(),
                         [](const auto& one) { return to_record(one); });
  arguments.output.rows(events);
  print_forecasts(arguments.output, all.forecasts);
}

void replay_to_broker(const ReplayArguments& arguments) {
  ConfigSources sources = arguments.fleet.config;
  if (arguments.history || arguments.events ||
      !(arguments.fleet.db + sources.model + sources.panels).empty()) {
    throw UsageError(
        "--broker only publishes: it does not go with --history, --events, --db, --model or "
        "--panels");
  }
  sources.overrides.push_back("mqtt.broker=" + arguments.broker);
  const Config config = load(sources, arguments.fleet.log.table);
  PublishOptions options{.until = arguments.until, .speed = arguments.speed};
  options.timeout = arguments.timeout.value_or(options.timeout);
  const auto receipts =
      publish_logs(open_logs(arguments.fleet.logs, arguments.fleet.log, config), config, options);
  arguments.output.rows(receipts);
}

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
  command.option("--until", arguments.until, "Leave out what came after this");
  command.flag("--history", arguments.history, "Print a forecast for each day");
  command.flag("--events", arguments.events,
               "Print the events, and no forecasts unless with --history");
  command.option("--db", arguments.fleet.db, "Add the logs to this database, and forecast from it")
      .shown_as("FILE");
  command.option("--broker", arguments.broker, "Publish to this broker, and wait for receipts")
      .shown_as("URI");
  command.option("--speed", arguments.speed, "Publish at this many times real time")
      .within(1e-3, 1e12);
  command.option("--timeout", arguments.timeout, "Give up after so long without a receipt (30s)");
  add_format_option(command, arguments.output);
  add_setup_options(command, arguments.fleet.config);
  add_log_options(command, arguments.fleet.log);
  command.example("patina replay dock-01.csv --set metal_loss.limit=20");
  command.example("patina replay logs/*.csv --broker tcp://localhost:1883");
}

}  // namespace patina::cli
