#include "tools/cli/analysis/series.h"

namespace patina::cli {

void add_series_options(Command& command, SeriesOptions& options) {
  command.option("--limit", options.limit, "The value that counts as failure");
  command.flag("--negate", options.negate,
               "The values fall as damage grows: change their sign, and the limit's");
}

void add_time_unit_option(Command& command, SeriesOptions& options) {
  command.option(
      "--time-unit", options.time_unit,
      "How long one unit of a numeric time is, such as 1h or 30.44d; allows seasons in metal loss");
}

SeriesOptions with_screening(SeriesOptions options, const EngineSettings& settings) {
  options.screen = settings.extraction.screening.enabled;
  return options;
}

std::optional<backtest::LossTable> losses_of(const SeriesTable& series, const RowGroup& group,
                                             const metal_loss::Options& options) {
  const std::vector<metal_loss::Measurement> rows = series.measurements(group);
  if (rows.empty()) return std::nullopt;
  backtest::TimeScale scale;
  if (const auto unit = series.time_unit()) scale.days_per_unit = to_days(*unit);
  if (const auto origin = series.origin()) scale.origin = epoch_days(*origin);
  backtest::LossTable losses = backtest::loss_table(rows, scale, options);
  if (series.is_of_coupons()) losses.record.began = losses.origin;
  return losses;
}

std::vector<growth::Point> curve_of(const SeriesTable& series, const RowGroup& group) {
  std::vector<growth::Point> points = series.points(group);
  if (series.is_of_coupons() && !points.empty()) points.push_back({0, 0});
  return growth::one_for_each_time(std::move(points));
}

std::optional<double> days_per_unit(const SeriesTable& series) {
  const auto unit = series.written_time_unit();
  return unit ? std::optional(to_days(*unit)) : std::nullopt;
}

Units units_of(const SeriesTable& series) {
  return {time_unit_name(series.time_label()), series.value_unit()};
}

Timeline timeline_of(const SeriesTable& series) {
  const auto origin = series.origin();
  return origin ? Timeline::of_days_since(*origin) : Timeline::of_numbers(series.time_label());
}

Timeline timeline_of(const SeriesTable& series, const backtest::LossTable& losses) {
  return series.origin() ? Timeline::of_days_since(Time{})
                         : Timeline::of_numbers(series.time_label(), 1 / losses.days_per_unit);
}

}  // namespace patina::cli
