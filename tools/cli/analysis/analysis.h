#pragma once

// What the commands that run one method on one table have in common.

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/arguments/command.h"
#include "core/config/load.h"
#include "core/domain/record.h"
#include "core/formats/measurements/row_groups.h"
#include "core/formats/table/table.h"
#include "core/methods/numerics/window.h"
#include "core/report/chart.h"
#include "tools/cli/analysis/wording.h"
#include "tools/cli/output/output.h"

namespace patina::cli {

struct AnalysisOptions {
  std::string file;
  std::string by;
  std::string report;
  TableOptions table;
  ConfigSources config;
  Output output;
};

// FILE, --by, --report, --format, and the table's and the settings' options.
void add_analysis_options(Command& command, AnalysisOptions& options);

inline constexpr double kUsualHorizon = 20;  // In lengths of the record.
void add_horizon_option(Command& command, std::optional<double>& horizon);

// The groups that --by asks for. Throws an Error if the table has no rows.
std::vector<RowGroup> groups_of(const Table& table, const AnalysisOptions& options);

// `ahead` counts in `units` of the table's time after `now`.
Window on_table_axis(Window ahead, double now, double units = 1);
// t05 … t95 and p_beyond_horizon, for a window on the table's own time axis. Where that axis is
// dates, the quantiles are days since `origin`, and p05 … p95 give them as times too.
void add_window(Record& record, const Window& window, std::optional<Time> origin);

// Appends to a result's reasons the sentences that name what the screening left out.
void add_doubts(std::vector<std::string>& reasons, const std::vector<std::string>& doubts);

struct Analysis {
  Record result;
  std::vector<Chart> charts;  // Only needed with --report.
  std::string sentence;       // It opens the result. If it is empty, window_sentence() does.
  std::string group;          // Its name, which run_analysis() sets.
};

// Results of one kind that are shown as a table.
struct RowAnalysis {
  std::string heading;
  std::string sentence;
  std::vector<Record> rows;
  std::vector<std::string> columns;  // Those that people are shown.
  std::vector<Chart> charts;
};

// Prints each result under its group's name, and then the rows. Writes the report if one was asked
// for.
void show_analyses(const std::string& title, std::span<const Analysis> analyses,
                   const RowAnalysis& rows, const AnalysisOptions& options, const Units& units);

// Prints the table's warnings, analyses the groups in parallel, and shows the results.
void run_analysis(const std::string& title, const Table& table, std::span<const RowGroup> groups,
                  const AnalysisOptions& options,
                  const std::function<Analysis(const RowGroup&)>& analyze, const Units& units = {});

}  // namespace patina::cli
