#include "core/domain/plan.h"

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <fmt/core.h>

#include "core/base/error.h"
#include "core/base/text.h"
#include "tools/cli/commands.h"
#include "tools/cli/fleet/fleet_source.h"
#include "tools/cli/options/common_options.h"
#include "tools/cli/output/output.h"
#include "tools/cli/output/panel_notes.h"

namespace patina::cli {
namespace {

struct PlanArguments {
  FleetOptions fleet;
  Output output;
  std::optional<Time> until;
  std::optional<Duration> within;
};

// People are shown days, not moments.
Record plan_table_row(const Plan& plan) {
  Record row;
  const Record record = to_record(plan);
  for (const auto& [name, value] : record.fields()) {
    const auto* time = std::get_if<Time>(&value);
    row.add(name, time != nullptr ? Record::Value(format_date(*time)) : value);
  }
  return row;
}

std::string plan_summary(std::span<const Plan> plans, Time now) {
  const auto count = [plans](Action action) {
    return std::ranges::count(plans, action, &Plan::action);
  };
  return fmt::format(
      "On {}: {} to repair, {} to inspect and {} to schedule; {} overdue.", format_date(now),
      count(Action::repair), count(Action::inspect), count(Action::schedule),
      std::ranges::count_if(plans, [now](const Plan& plan) { return plan.is_overdue_at(now); }));
}

// A plan cannot tell that its whole platform has fallen silent, but the rest of the fleet can.
void warn_of_silent_platforms(std::span<const PlatformView> views, Time now, Duration after) {
  std::vector<const PlatformStatus*> silent;
  for (const PlatformView& view : views) {
    const auto& last = view.status.last_reading;
    if (last && now - *last > after && !view.plans.empty()) silent.push_back(&view.status);
  }
  if (silent.empty()) return;
  const PlatformStatus& longest =
      **std::ranges::min_element(silent, {}, &PlatformStatus::last_reading);
  warn(fmt::format(
      "the plan lacks recent readings of {}; the longest silence is that of {}, since {}",
      count_of(silent.size(), "platform"), longest.platform,
      format_time(longest.last_reading.value_or(now))));
}

void run_plan(const PlanArguments& arguments) {
  if (arguments.within && *arguments.within < Duration(0))
    throw UsageError("--within takes a time ahead, such as 30d");
  const FleetSource source(arguments.fleet);
  const std::vector<PlatformView> views = source.views(arguments.until);
  std::vector<Plan> plans;
  for (const PlatformView& view : views) {
    plans.insert(plans.end(), view.plans.begin(), view.plans.end());
  }
  if (plans.empty()) {
    return note(fmt::format("There is no panel to plan for: none has a current or a measurement{}.",
                            arguments.until ? " by " + format_time(*arguments.until) : ""));
  }

  const Time now = arguments.until.value_or(std::ranges::max(plans, {}, &Plan::as_of).as_of);
  warn_of_silent_platforms(views, now, source.config().silent_after);
  if (arguments.within) {
    const Time last = now + *arguments.within;
    std::erase_if(plans, [last](const Plan& plan) { return !plan.is_due_by(last); });
    if (plans.empty()) return note(fmt::format("Nothing is due by {}.", format_date(last)));
  }
  std::ranges::sort(plans, is_more_urgent);

  const Output& output = arguments.output;
  std::vector<Record> rows;
  rows.reserve(plans.size());
  for (const Plan& plan : plans) {
    rows.push_back(output.for_people() ? plan_table_row(plan) : to_record(plan));
  }
  output.rows(rows,
              {"platform", "panel", "action", "due", "kind", "p_failed", "p05", "p50", "p95"});
  // The columns already say why a repair or a calibrated date is what it is.
  PanelNotes notes;
  for (const Plan& plan : plans) {
    if (plan.action == Action::inspect || plan.action == Action::none || !plan.calibrated ||
        plan.unlike_fleet)
      notes.add(plan.platform, plan.panel, plan.why);
  }
  notes.print(output);
  output.say('\n' + plan_summary(plans, now));
}

}  // namespace

void add_plan(Command& parent) {
  Command command = parent.subcommand("plan", "Say what to do about each panel, and when");
  PlanArguments& arguments = command.runs(run_plan);
  add_fleet_options(command, arguments.fleet);
  command.option("--within", arguments.within,
                 "Keep only what is due this soon after --until, or after the newest input");
  command.option("--until", arguments.until, "Leave out what came after this time");
  command.option("--format", arguments.output.format, "A table for people, JSON Lines, or CSV")
      .one_of({"table", "json", "csv"});
  add_setup_options(command, arguments.fleet.config);
  command.example("patina plan --db patina.db --within 30d");
  command.example(
      "patina plan logs --model model.toml --panels panels.csv --set plan.cost_ratio=25");
}

}  // namespace patina::cli
