#include "tools/cli/support/series_table.h"

#include "core/base/error.h"
#include "core/base/files.h"
#include "core/base/text.h"
#include "core/methods/numerics/statistics.h"

namespace patina::cli {

void add_series_options(Command& command, SeriesOptions& options) {
  command.option("--limit", options.limit, "The value that counts as failure");
  command.flag("--negate", options.negate,
               "The values fall as damage grows: change their sign, and the limit's");
}

void add_time_unit_option(Command& command, SeriesOptions& options) {
  command.option("--time-unit", options.time_unit,
                 "How long one unit of a numeric time is, such as 1h or 30.44d; allows seasons");
}

void add_horizon_option(Command& command, std::optional<double>& horizon) {
  command
      .option(
          "--horizon", horizon,
          "How far ahead to look, in the time's unit or in days; by default 20 times the record")
      .within(1e-12, 1e15);
}

SeriesTable::SeriesTable(const Table& table, const SeriesOptions& options)
    : time_unit_(options.time_unit), celsius_(table.rows()) {
  const std::size_t time = table.require("time");
  const std::size_t value = table.require("value");
  times_ = table.axis(time);
  values_ = table.numbers(value);
  time_label_ = origin() ? "days" : table.headers()[time];
  value_label_ = (options.negate ? "−" : "") + table.headers()[value];
  if (time_unit_ && origin()) throw Error("--time-unit is for numeric times, and these are dates");
  if (time_unit_ && *time_unit_ <= Duration(0)) throw UsageError("--time-unit must be above zero");
  if (origin()) time_unit_ = kDay;

  std::vector<std::size_t> incomplete;
  for (std::size_t row = 0; row < values_.size(); ++row) {
    if (!times_.values[row] || !values_[row]) incomplete.push_back(row);
    if (values_[row] && options.negate) values_[row] = -*values_[row];
  }
  if (!incomplete.empty()) {
    warn(fmt::format("left out {} without a time or a value, the first at {}",
                     count_of(incomplete.size(), "row"), table.where(incomplete.front())));
  }
}

void SeriesTable::read_temperatures(const Table& table) {
  const auto column = table.find("temperature");
  if (!column) return;
  celsius_ = table.celsius(*column);
  std::vector<double> known;
  for (const auto& celsius : celsius_) {
    if (celsius) known.push_back(*celsius);
  }
  // Nothing corrodes in the open at 200 °C, and the paper's own table is in kelvin.
  if (known.empty() || !table.unit(*column).empty() || median(known) < 200) return;
  warn("the temperatures look like kelvin, and were taken as such; --unit temperature=K says so");
  for (auto& celsius : celsius_) {
    if (celsius) *celsius -= 273.15;
  }
}

std::vector<growth::Point> SeriesTable::points(const Group& group) const {
  std::vector<growth::Point> points;
  for (const std::size_t row : group.rows) {
    if (times_.values[row] && values_[row]) points.push_back({*times_.values[row], *values_[row]});
  }
  return points;
}

std::optional<hindcast::LossTable> SeriesTable::losses(const Group& group,
                                                       const metal_loss::Options& options) const {
  std::vector<metal_loss::Measurement> rows;
  for (const std::size_t row : group.rows) {
    if (times_.values[row] && values_[row]) {
      rows.push_back({*times_.values[row], *values_[row], celsius_[row]});
    }
  }
  if (rows.empty()) return std::nullopt;
  hindcast::TimeScale scale;
  if (time_unit_) scale.days_per_unit = to_days(*time_unit_);
  if (origin()) scale.origin = to_days(origin()->time_since_epoch());
  return hindcast::loss_table(rows, scale, options);
}

Timeline SeriesTable::timeline() const {
  return origin() ? Timeline::of_days_since(*origin()) : Timeline::of_numbers(time_label_);
}

Timeline SeriesTable::timeline(const hindcast::LossTable& losses) const {
  return origin() ? Timeline::of_days_since(Time{})
                  : Timeline::of_numbers(time_label_, 1 / losses.days_per_unit);
}

void show_backtest(const Backtest& backtest, const AnalysisOptions& options) {
  const std::string legend =
      "held_50 and held_90 should be near 0.5 and 0.9; too_late, where the level came before the "
      "90 % window, near 0.05. "
      "line_error is that of a straight line through the record so far. Forecasts whose level the "
      "record never "
      "reached are unfinished, and are not scored.";
  options.output.say(backtest.method + '\n');
  options.output.rows(backtest.scores);
  options.output.say('\n' + legend);
  if (options.report.empty()) return;
  Document document{backtest.title, {{"Scores", {backtest.method, legend}, backtest.scores}}};
  document.sections.insert(document.sections.end(), backtest.records.begin(),
                           backtest.records.end());
  write_file(options.report, to_html(document));
}

Window on_table_axis(Window ahead, double now, double units) {
  for (double& time : ahead.quantiles) time = now + time * units;
  return ahead;
}

}  // namespace patina::cli
