// admit, void, trust and retire.

#include "core/store/corrections.h"

#include <algorithm>
#include <iterator>

#include "core/base/text.h"
#include "core/runtime/clock.h"
#include "core/store/inputs.h"
#include "core/store/store.h"
#include "tools/cli/commands.h"
#include "tools/cli/options/common_options.h"
#include "tools/cli/output/output.h"

namespace patina::cli {
namespace {

struct CorrectionArguments {
  std::string db;
  std::string platform;
  store::Selection selection;
  std::optional<Time> time;
  bool undo = false;
  std::string note;
};

store::Selection selection_of(const CorrectionArguments& arguments) {
  store::Selection selection = arguments.selection;
  if (arguments.time) {
    if (selection.from != kEarliestTime || selection.until != kLatestTime) {
      throw UsageError("give either --time, or --from and --until");
    }
    selection.from = selection.until = *arguments.time;
  }
  if (selection.from > selection.until) throw UsageError("--from is later than --until");
  // One panel's share of the readings is its current.
  if (selection.channel == type_name_of(Reading()) && !selection.panel.empty()) {
    selection.channel = kZraChannel.name;
  }
  const Channel* channel = find_channel(selection.channel);
  if (channel != nullptr && !channel->is_by_panel() && !selection.panel.empty()) {
    throw UsageError("{} belongs to the whole platform, so it cannot be picked by --panel",
                     channel->name);
  }
  return selection;
}

std::string describe_scope(const store::Selection& selection) {
  std::string scope = selection.channel.empty() ? "any input" : selection.channel;
  if (!selection.panel.empty()) scope += " of panel " + selection.panel;
  if (selection.from == selection.until) return scope + " at " + format_time(selection.from);
  if (selection.from != kEarliestTime) scope += " from " + format_time(selection.from);
  if (selection.until != kLatestTime) scope += " until " + format_time(selection.until);
  return scope;
}

// `change` gives the number of inputs that it moved, or throws if there was nothing to do.
using Change = std::function<std::uint64_t(store::Connection&, const store::PlatformRow&)>;

std::uint64_t correct(const CorrectionArguments& arguments, const std::string& action,
                      const std::string& scope, const Change& change) {
  std::uint64_t inputs = 0;
  store::Store store({.path = arguments.db, .role = store::Store::Role::editor});
  store.write(store::Store::Sync::now, [&](store::Connection& db) {
    const store::PlatformRow platform = store::require_platform(db, arguments.platform);
    const std::string& panel = arguments.selection.panel;
    if (!panel.empty() && std::ranges::count(platform.panels, panel) == 0) {
      throw Error("{} has no panel \"{}\"; it has: {}", platform.name, printable(panel),
                  join(platform.panels, ", "));
    }
    inputs = change(db, platform);
    store::record_correction(db,
                             {wall_clock(), platform.name, action, scope, inputs, arguments.note});
  });
  return inputs;
}

void move_inputs(const CorrectionArguments& arguments, const std::string& action,
                 const char* sought, const char* done, const Change& move) {
  const std::string scope = describe_scope(selection_of(arguments));
  const auto inputs = correct(arguments, action, scope, [&](auto& db, const auto& platform) {
    const std::uint64_t moved = move(db, platform);
    if (moved == 0)
      throw Error("{} has nothing {} among these inputs: {}", platform.name, sought, scope);
    return moved;
  });
  fmt::print("{} {} of {}: {}\n", done, count_of(inputs, "input"), arguments.platform, scope);
}

void require_times(const store::Selection& selection) {
  if (selection.from == kEarliestTime && selection.until == kLatestTime) {
    throw UsageError("give the time: --time, or --from and --until");
  }
}

// Records a decision about values, or takes it back. The values themselves stay as they are.
void rule(const CorrectionArguments& arguments, Ruling::Decision decision,
          const std::string& action) {
  const store::Selection selection = selection_of(arguments);
  const std::string scope = describe_scope(selection);
  const bool whole_readings = selection.channel == type_name_of(Reading());
  Ruling ruling{selection.from, selection.until, whole_readings ? "" : selection.channel,
                selection.panel, decision};
  if (!arguments.undo) require_times(selection);
  correct(arguments, arguments.undo ? "undo " + action : action, scope,
          [&](auto& db, const auto& platform) {
            if (arguments.undo) {
              if (store::remove_rulings(db, platform, ruling) > 0) return 0;
              throw Error("{} has nothing {} that lies within: {}", platform.name,
                          name_of(decision), scope);
            }
            if (ruling.time == kEarliestTime) {
              ruling.time =
                  std::min(store::oldest_time(db, platform).value_or(ruling.until), ruling.until);
            }
            if (store::add_ruling(db, platform, ruling)) return 0;
            throw Error("{}: {} is {} already", platform.name, scope, name_of(decision));
          });
  fmt::print("{}: {} is {}{}\n", arguments.platform, scope, arguments.undo ? "no longer " : "",
             name_of(decision));
}

void run_trust(const CorrectionArguments& arguments) {
  rule(arguments, Ruling::Decision::trusted, "trust");
}

void run_admit(const CorrectionArguments& arguments) {
  if (find_channel(selection_of(arguments).channel) != nullptr) {
    throw UsageError("a reading is set aside whole, so it cannot be picked by --panel");
  }
  move_inputs(arguments, "admit", "set aside", "admitted", [&](auto& db, const auto& platform) {
    return store::admit_inputs(db, platform, selection_of(arguments), false);
  });
}

void run_void(const CorrectionArguments& arguments) {
  const store::Selection selection = selection_of(arguments);
  if (find_channel(selection.channel) != nullptr) {
    return rule(arguments, Ruling::Decision::voided, "void");
  }
  if (arguments.undo) {
    return move_inputs(arguments, "undo void", "voided", "restored",
                       [&](auto& db, const auto& platform) {
                         return store::admit_inputs(db, platform, selection, true);
                       });
  }
  require_times(selection);
  move_inputs(arguments, "void", "admitted", "voided", [&](auto& db, const auto& platform) {
    return store::void_inputs(db, platform, selection);
  });
}

void run_retire(const CorrectionArguments& arguments) {
  const std::string& panel = arguments.selection.panel;
  const std::string scope = panel.empty() ? "the whole platform" : "panel " + panel;
  correct(arguments, arguments.undo ? "undo retire" : "retire", scope,
          [&](auto& db, const auto& platform) {
            if (!store::set_retired(db, platform.name, panel, !arguments.undo)) {
              throw Error("{}: {} {}", platform.name, scope,
                          arguments.undo ? "was not retired" : "is already retired");
            }
            return 0;
          });
  fmt::print("{}: {} is {}\n", arguments.platform, scope,
             arguments.undo ? "back in service" : "retired");
}

CorrectionArguments& add_correction_options(Command& command,
                                            void (*run)(const CorrectionArguments&)) {
  CorrectionArguments& arguments = command.runs(run);
  add_db_option(command, arguments.db);
  command.option("--platform", arguments.platform, "The platform").shown_as("NAME").required();
  command.option("--note", arguments.note, "The reason, which is stored with the correction");
  return arguments;
}

// The types of input that are sent, and with `of_readings` the channels within a reading too.
std::vector<std::string> channel_choices(bool of_readings) {
  std::vector<std::string> names(kInputTypeNames.begin(), kInputTypeNames.end());
  std::erase(names, type_name_of(Summary()));
  std::erase(names, type_name_of(Ruling()));
  if (of_readings) std::ranges::move(channel_names(), std::back_inserter(names));
  return names;
}

void add_selection_options(Command& command, CorrectionArguments& arguments, bool of_readings) {
  store::Selection& selection = arguments.selection;
  command.option("--time", arguments.time, "Only inputs of exactly this time");
  command.option("--from", selection.from, "Only inputs at or after this time");
  command.option("--until", selection.until,
                 "Only inputs at or before this time; a date alone is its 00:00 UTC");
  command
      .option("--channel", selection.channel,
              of_readings ? "Only this kind of input, or this channel of the readings"
                          : "Only this kind of input")
      .one_of(channel_choices(of_readings));
  command.option("--panel", selection.panel, "Only what belongs to this panel").shown_as("NAME");
}

}  // namespace

void add_admit(Command& parent) {
  Command command =
      parent.subcommand("admit", "Use inputs that were set aside because of their time");
  add_selection_options(command, add_correction_options(command, run_admit), false);
  command.example("patina admit --db patina.db --platform dock-01 --from 2025-06-01");
}

void add_void(Command& parent) {
  Command command = parent.subcommand("void", "Withdraw inputs that were wrong");
  CorrectionArguments& arguments = add_correction_options(command, run_void);
  add_selection_options(command, arguments, true);
  command.flag("--undo", arguments.undo, "Restore voided inputs instead");
  command.example(
      "patina void --db patina.db --platform dock-01 --panel 2 --time 2025-04-01T09:00Z");
  command.example(
      "patina void --db patina.db --platform dock-01 --panel 2 --channel zra --from 2025-04-01");
}

void add_trust(Command& parent) {
  Command command = parent.subcommand("trust", "Use values that the screening has left out");
  CorrectionArguments& arguments = add_correction_options(command, run_trust);
  add_selection_options(command, arguments, true);
  command.flag("--undo", arguments.undo, "Let the screening decide about them again");
  command.example(
      "patina trust --db patina.db --platform dock-01 --panel 2 --from 2025-04-07 --until "
      "2025-04-10");
}

void add_retire(Command& parent) {
  Command command =
      parent.subcommand("retire", "Stop publishing a panel, and clear its retained topics");
  CorrectionArguments& arguments = add_correction_options(command, run_retire);
  command.option("--panel", arguments.selection.panel, "The panel; without it, the whole platform")
      .shown_as("NAME");
  command.flag("--undo", arguments.undo, "Put it back in service instead");
  command.example("patina retire --db patina.db --platform dock-01 --panel 2");
}

}  // namespace patina::cli
