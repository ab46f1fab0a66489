#include "tools/cli/output/forecast_table.h"

#include <algorithm>
#include <utility>

#include "core/base/text.h"
#include "core/domain/standing.h"
#include "tools/cli/output/panel_notes.h"

namespace patina::cli {
namespace {

std::vector<std::string> columns_for(Kind kind) {
  std::vector<std::string> columns = {"platform", "panel", "kind", "as_of",     "state",
                                      "p05",      "p50",   "p95",  "days_left", "calibrated"};
  for (const std::string_view name : split(info_of(kind).columns, ' ')) columns.emplace_back(name);
  return columns;
}

void print_reasons(const Output& output, const std::vector<Forecast>& forecasts) {
  PanelNotes notes;
  for (auto one = forecasts.begin(); one != forecasts.end(); ++one) {
    const auto same_panel = [&](const Forecast& other) {
      return other.panel == one->panel && other.platform == one->platform;
    };
    if (one->reason.empty() || std::any_of(one + 1, forecasts.end(), same_panel)) continue;
    notes.add(one->platform, one->panel, one->reason);
  }
  notes.print(output);
}

std::vector<Record> records_of(std::span<const Forecast> forecasts) {
  std::vector<Record> records;
  records.reserve(forecasts.size());
  for (const Forecast& forecast : forecasts) records.push_back(to_record(forecast));
  return records;
}

// For people, the state is the one that the page shows.
std::vector<Record> table_rows(std::span<const Forecast> forecasts) {
  std::vector<Record> rows(forecasts.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Record record = to_record(forecasts[i]);
    const Record::Value state = to_lower(title_of(standing_of(forecasts[i])));
    for (const auto& [name, value] : record.fields()) {
      rows[i].add(name, name == "state" ? state : value);
    }
  }
  return rows;
}

}  // namespace

void print_forecasts(const Output& output, std::span<const Forecast> forecasts) {
  if (output.json()) return output.rows(records_of(forecasts));
  bool first = true;
  for (const Kind kind : kKinds) {
    std::vector<Forecast> of_kind;
    std::ranges::copy_if(forecasts, std::back_inserter(of_kind),
                         [kind](const Forecast& forecast) { return forecast.kind == kind; });
    if (of_kind.empty()) continue;
    if (!std::exchange(first, false)) output.say("");
    output.rows(table_rows(of_kind), columns_for(kind));
    print_reasons(output, of_kind);
  }
}

}  // namespace patina::cli
