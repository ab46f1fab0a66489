#pragma once

// What the metal-loss and growth commands have in common: a table of times and values.

#include <optional>
#include <string>
#include <vector>

#include "core/hindcast/loss_table.h"
#include "core/report/charts/timeline.h"
#include "tools/cli/support/analysis.h"

namespace patina::cli {

struct SeriesOptions {
  std::optional<double> limit;
  bool negate = false;
  std::optional<Duration> time_unit;

  // With the sign that the values are given.
  std::optional<double> rising_limit() const { return limit && negate ? -*limit : limit; }
};

void add_series_options(Command& command, SeriesOptions& options);  // --limit, --negate
void add_time_unit_option(Command& command, SeriesOptions& options);

// A row without both a time and a value is left out, with a warning.
class SeriesTable {
 public:
  SeriesTable(const Table& table, const SeriesOptions& options);
  void read_temperatures(const Table& table);  // If it has any.

  std::vector<growth::Point> points(const Group& group) const;
  // Warns if the values look like several records mixed, or like damage that is counted down.
  void warn_of_likely_mistakes(const Table& table, const AnalysisOptions& options) const;
  // Nothing if the group has no points.
  std::optional<hindcast::LossTable> losses(const Group& group,
                                            const metal_loss::Options& options) const;

  std::optional<Time> origin() const { return times_.origin; }  // Set if the times are dates.
  const std::string& time_label() const { return time_label_; }
  const std::string& value_label() const { return value_label_; }
  Timeline timeline() const;
  Timeline timeline(const hindcast::LossTable& losses) const;

 private:
  std::optional<Duration> time_unit_;
  Table::Axis times_;
  std::vector<std::optional<double>> values_;
  std::vector<std::optional<double>> celsius_;
  std::string time_label_;
  std::string value_label_;
};

}  // namespace patina::cli
