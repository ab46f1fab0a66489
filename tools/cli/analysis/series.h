#pragma once

// What the metal-loss and growth commands have in common.

#include <optional>
#include <vector>

#include "core/backtest/loss_table.h"
#include "core/formats/measurements/series_table.h"
#include "core/report/charts/timeline.h"
#include "tools/cli/analysis/analysis.h"

namespace patina::cli {

void add_series_options(Command& command, SeriesOptions& options);  // --limit, --negate
void add_time_unit_option(Command& command, SeriesOptions& options);
// The options, with what the configuration says of the screening.
SeriesOptions with_screening(SeriesOptions options, const EngineSettings& settings);

// Gives nothing if the group has no points.
std::optional<backtest::LossTable> losses_of(const SeriesTable& series, const RowGroup& group,
                                             const metal_loss::Options& options);

// The group's points in time order, one for each time. A coupon's begin with no loss at time zero.
std::vector<growth::Point> curve_of(const SeriesTable& series, const RowGroup& group);
// Known from dates, --time-unit or the header.
std::optional<double> days_per_unit(const SeriesTable& series);

Units units_of(const SeriesTable& series);
Timeline timeline_of(const SeriesTable& series);
Timeline timeline_of(const SeriesTable& series, const backtest::LossTable& losses);

}  // namespace patina::cli
