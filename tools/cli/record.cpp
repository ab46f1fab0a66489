#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "core/base/text.h"
#include "core/runtime/clock.h"
#include "core/runtime/recording.h"
#include "core/runtime/stored_setup.h"
#include "core/store/inputs.h"
#include "core/store/store.h"
#include "tools/cli/commands.h"
#include "tools/cli/options/common_options.h"
#include "tools/cli/output/output.h"
#include "tools/publish/reliable_publisher.h"

namespace patina::cli {
namespace {

struct RecordArguments {
  std::string finding;
  std::string platform;
  Inspection inspection;  // Without its finding and its time.
  std::optional<Time> time;
  std::string db;
  std::string broker;
  Duration timeout = 30 * kSecond;
  bool new_names = false;
  bool undo = false;
  ConfigSources config;
  Output output;
};

Config config_for(const RecordArguments& arguments) {
  ConfigSources sources = arguments.config;
  if (arguments.db.empty()) {
    sources.overrides.push_back("mqtt.broker=" + arguments.broker);
  } else {
    store::Connection db = store::open_for_reading(arguments.db);
    sources.stored = stored_setup(db);
  }
  return load(sources, {});
}

void require_known(const RecordArguments& arguments, const KnownNames& known, const Setup& setup) {
  const auto cause = check_known(arguments.platform, arguments.inspection.panel, known, setup);
  if (cause) throw Error("{}. If the name is right, add --new", *cause);
}

// A coating that is new to the fleet is nothing unusual, so it is not refused.
void warn_if_unknown(const std::string& coating, const Setup& setup) {
  const std::vector<std::string> known = known_coatings(setup);
  if (coating.empty() || is_bare(coating) || known.empty() ||
      std::ranges::count(known, coating) > 0)
    return;
  warn(fmt::format(
      "neither the model nor the panels file has the coating \"{}\"; the nearest is \"{}\"",
      printable(coating), printable(nearest(coating, known))));
}

// Someone who works on old logs is likely to have forgotten --time.
void warn_if_readings_are_old(const RecordArguments& arguments, const Config& config, Time now) {
  store::Connection db = store::open_for_reading(arguments.db);
  const auto last =
      store::last_reading_before(db, store::require_platform(db, arguments.platform), now);
  if (!last || now - *last <= config.silent_after) return;
  warn(
      fmt::format("the record is dated now, but the last reading of {} is from {}; if it "
                  "belongs to that time, undo it and give --time",
                  arguments.platform, format_time(*last)));
}

// A daemon's retained topics tell which names it knows.
KnownNames published_names(ReliablePublisher& publisher, const Topics& topics,
                           const std::string& platform, const Inspection& inspection) {
  const auto names_between = [&](const std::string& before, std::string_view after) {
    std::vector<std::string> names;
    for (const std::string& topic :
         publisher.retained_topics(fmt::format("{}+{}", before, after), platform, inspection)) {
      if (!topic.starts_with(before)) continue;
      names.push_back(topic.substr(before.size(), topic.find('/', before.size()) - before.size()));
    }
    return names;
  };
  const auto panels = names_between(topics.outputs() + platform + '/', "/forecast/+");
  if (!panels.empty()) return {{platform}, panels};
  return {.platforms = names_between(topics.outputs(), "/status")};
}

// Each of these two gives false if the inspection had been stored before.

bool record_through_broker(const RecordArguments& arguments, const Inspection& inspection,
                           const Config& config) {
  const std::string& platform = arguments.platform;
  ReliablePublisher publisher(config, {platform}, arguments.timeout);
  if (!arguments.new_names) {
    const Topics topics(config.decoder.prefix);
    require_known(arguments, published_names(publisher, topics, platform, inspection),
                  config.setup);
  }
  publisher.send(platform, std::vector<Input>{inspection});
  const Receipt receipt = publisher.finish().at(platform);
  if (receipt.rejected > 0) {
    throw Error("the daemon rejected the inspection; `patina check` on its database says why");
  }
  if (receipt.stored == 0) note("If this inspection has been undone, only --db restores it.");
  return receipt.stored > 0;
}

bool record_in_database(const RecordArguments& arguments, const Inspection& inspection,
                        const Config& config, Time now) {
  bool is_new = false;
  std::string warning;
  store::Store store({.path = arguments.db, .role = store::Store::Role::editor});
  store.write(store::Store::Sync::now, [&](store::Connection& db) {
    if (!arguments.new_names) {
      require_known(arguments, known_names(db, arguments.platform), config.setup);
    }
    is_new = record_inspection(db, arguments.platform, inspection, config, now);
    warning = inspection_warning(db, arguments.platform, inspection, now);
  });
  if (!warning.empty()) warn(warning);
  return is_new;
}

void undo_in_database(const RecordArguments& arguments, const Inspection& inspection, Time now) {
  store::Store store({.path = arguments.db, .role = store::Store::Role::editor});
  store.write(store::Store::Sync::now, [&](store::Connection& db) {
    undo_inspection(db, arguments.platform, inspection, now);
  });
}

void run_record(const RecordArguments& arguments) {
  if (arguments.db.empty() == arguments.broker.empty()) {
    throw UsageError("give either --db FILE or --broker URI");
  }
  if (arguments.undo && (arguments.db.empty() || !arguments.time)) {
    throw UsageError("--undo needs --db, and the --time of the inspection");
  }
  const Config config = config_for(arguments);
  const Time now = wall_clock();
  Inspection inspection = arguments.inspection;
  inspection.finding = parse_finding(arguments.finding).value();
  inspection.time = arguments.time.value_or(now);
  inspection = checked_inspection(arguments.platform, inspection, config.clock, now);

  std::string_view outcome = "undone";
  if (arguments.undo) {
    undo_in_database(arguments, inspection, now);
  } else {
    const bool is_new = arguments.db.empty()
                            ? record_through_broker(arguments, inspection, config)
                            : record_in_database(arguments, inspection, config, now);
    outcome = is_new ? "stored" : "repeated";
    warn_if_unknown(inspection.coating, config.setup);
    if (!arguments.time && !arguments.db.empty()) warn_if_readings_are_old(arguments, config, now);
  }
  if (arguments.output.for_people()) {
    fmt::print("{}: {} {}\n", arguments.platform, describe(inspection),
               outcome == "repeated" ? "was stored before" : fmt::format("is {}", outcome));
  } else {
    arguments.output.rows(
        std::vector{to_record(arguments.platform, inspection).add("outcome", outcome)});
  }
}

}  // namespace

void add_record(Command& parent) {
  Command command =
      parent.subcommand("record", "Record an inspection, a recoating or a replaced sensor");
  RecordArguments& arguments = command.runs(run_record);
  Inspection& inspection = arguments.inspection;
  command.option("FINDING", arguments.finding, "What was found or done")
      .one_of(finding_names())
      .required();
  command.option("--platform", arguments.platform, "The platform").shown_as("NAME").required();
  command.option("--panel", inspection.panel, "The panel").shown_as("NAME").required();
  command.option("--time", arguments.time, "When, in UTC unless it has an offset (now)");
  command.option("--coating", inspection.coating, "With recoated: the coating that was applied")
      .shown_as("NAME");
  command.option("--by", inspection.by, "The name of the person who did it").shown_as("NAME");
  command.option("--note", inspection.note, "A note to store with the record");
  command.option("--db", arguments.db, "Store it in this database, even while a daemon runs")
      .shown_as("FILE");
  command.option("--broker", arguments.broker, "Send it to a daemon, and wait for the receipt")
      .shown_as("URI");
  command.option("--timeout", arguments.timeout, "How long to wait for the receipt (30s)");
  command.flag("--new", arguments.new_names, "Accept a platform or panel that is not known yet");
  command.flag("--undo", arguments.undo, "Withdraw the inspection of that --time instead");
  command.option("--format", arguments.output.format, "A sentence for people, JSON or CSV")
      .one_of({"table", "json", "csv"});
  add_settings_options(command, arguments.config);
  command.example(
      "patina record recoated --db patina.db --platform dock-01 --panel 2 --coating epoxy --by "
      "Ann");
  command.example("patina record sound --broker tcp://localhost:1883 --platform dock-01 --panel 2");
}

}  // namespace patina::cli
