#include <algorithm>

#include "core/base/error.h"
#include "core/methods/hawkes/fit.h"
#include "core/report/charts/hawkes.h"
#include "tools/cli/analysis/analysis.h"
#include "tools/cli/commands.h"
#include "tools/cli/options/common_options.h"

namespace patina::cli {
namespace {

struct HawkesArguments {
  AnalysisOptions analysis;
  std::string background = "constant";
  std::optional<double> day_length;
};

struct EventColumns {
  Table::Axis time;
  std::vector<std::optional<double>> marks;
};

EventColumns read_event_columns(const Table& table) {
  // A list of times needs no particular header.
  EventColumns columns{table.axis(table.headers().size() == 1 ? 0 : table.require("time"))};
  const auto mark = table.find("mark");
  columns.marks =
      mark ? table.numbers(*mark) : std::vector<std::optional<double>>(table.rows(), 1.0);
  std::size_t incomplete = 0;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    if (!columns.time.values[row] || !columns.marks[row]) {
      ++incomplete;
    } else if (*columns.marks[row] <= 0) {
      throw Error("{}: mark: {} is not above zero", table.where(row), *columns.marks[row]);
    }
  }
  if (incomplete > 0)
    warn(fmt::format("rows without a time or a mark are left out: {}", incomplete));
  return columns;
}

// The series runs from the first event to the last. Dates count from a midnight, for daily cycles.
hawkes::Series event_series(const EventColumns& columns, const RowGroup& group) {
  const auto origin = columns.time.origin;
  const double since_midnight = origin ? to_days(*origin - start_of_day(*origin)) : 0;
  std::vector<std::pair<double, double>> events;
  for (const std::size_t row : group.rows) {
    const auto time = columns.time.values[row];
    if (time && columns.marks[row])
      events.emplace_back(*time + since_midnight, *columns.marks[row]);
  }
  std::ranges::sort(events);
  hawkes::Series series;
  for (const auto& [time, mark] : events) {
    series.times.push_back(time);
    series.marks.push_back(mark);
  }
  if (!events.empty())
    std::tie(series.start, series.end) = std::pair(events.front().first, events.back().first);
  return series;
}

hawkes::FitOptions hawkes_options(const HawkesArguments& arguments, bool dated) {
  if (arguments.background == "constant") return {};
  if (dated && arguments.day_length)
    throw UsageError("--day-length is for times that are plain numbers, not dates");
  if (!dated && !arguments.day_length)
    warn("times are taken as hours; give --day-length for another unit");
  return {hawkes::FitOptions::Background::daily, dated ? 1 : arguments.day_length.value_or(24)};
}

std::string hawkes_sentence(const hawkes::FitSummary& fitted) {
  if (!fitted.usable) return fitted.message;
  return fmt::format("Each of the {} events triggers {:.2g} more, on average.", fitted.events,
                     fitted.process.branching_ratio());
}

void run_hawkes(const HawkesArguments& arguments) {
  const AnalysisOptions& options = arguments.analysis;
  load(options.config, options.table);  // No setting applies, but a wrong one is still an error.
  const Table table(options.file, options.table, {"time", "mark"});
  const EventColumns columns = read_event_columns(table);
  const hawkes::FitOptions how = hawkes_options(arguments, columns.time.origin.has_value());

  run_analysis(
      "Hawkes process", table, groups_of(table, options), options, [&](const RowGroup& group) {
        const hawkes::Series series = event_series(columns, group);
        const hawkes::FitSummary fitted = hawkes::fit({&series, 1}, how);
        if (!fitted.usable && options.by.empty())
          throw Error("{}: {}", options.file, fitted.message);
        Analysis analysis{.result = hawkes_record(fitted), .sentence = hawkes_sentence(fitted)};
        if (columns.time.origin) analysis.result.add("time_unit", "day");
        if (fitted.usable && !options.report.empty()) analysis.charts = hawkes_charts(fitted);
        return analysis;
      });
}

}  // namespace

void add_analyze_hawkes(Command& parent) {
  Command command = parent.subcommand(
      "hawkes", "Fit a self-exciting process to events: column time, and mark if they have sizes");
  auto& arguments = command.runs(run_hawkes);
  add_analysis_options(command, arguments.analysis);
  command
      .option("--background", arguments.background, "Whether the rate varies with the time of day")
      .one_of({"constant", "daily"});
  command
      .option("--day-length", arguments.day_length,
              "The length of a day, in the unit of numeric times (24)")
      .within(1e-9, 1e15);
  command.example("patina analyze hawkes quakes.csv --column mark=magnitude");
}

}  // namespace patina::cli
