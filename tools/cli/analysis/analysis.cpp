#include "tools/cli/analysis/analysis.h"

#include <algorithm>

#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/domain/forecast.h"
#include "core/report/document.h"
#include "tools/cli/options/common_options.h"

namespace patina::cli {
namespace {

Document::Section section_of(const RowAnalysis& analysis, const Units& units) {
  Document::Section section{analysis.heading, {analysis.sentence}, {}, analysis.charts};
  for (const Record& row : analysis.rows) {
    Record shown;
    for (const auto& [name, value] : row.fields()) {
      if (std::ranges::count(analysis.columns, name) > 0) shown.add(name, value);
    }
    section.table.push_back(in_words(shown, units));
  }
  return section;
}

}  // namespace

void add_analysis_options(Command& command, AnalysisOptions& options) {
  command.option("FILE", options.file, "The table; - for standard input").required();
  command.option("--by", options.by, "One result for each value in this column").shown_as("HEADER");
  command.option("--report", options.report, "Also write charts to an HTML file").shown_as("FILE");
  add_format_option(command, options.output);
  add_table_options(command, options.table);
  add_settings_options(command, options.config);
}

void add_horizon_option(Command& command, std::optional<double>& horizon) {
  command
      .option("--horizon", horizon,
              "How far ahead to look, in the time's unit (days, for dates); by default 20 times "
              "the record's length")
      .within(1e-12, 1e15);
}

std::vector<RowGroup> groups_of(const Table& table, const AnalysisOptions& options) {
  return group_by_name(row_labels(table, options.by));
}

Window on_table_axis(Window ahead, double now, double units) {
  for (double& time : ahead.quantiles) time = now + time * units;
  return ahead;
}

void add_window(Record& record, const Window& window, std::optional<Time> origin) {
  for (std::size_t level = 0; level < kQuantileNames.size(); ++level) {
    record.add(std::string("t") + (kQuantileNames[level] + 1), window.quantiles[level]);
  }
  if (origin) {
    const Forecast dated{.as_of = *origin, .days_ahead = window};
    for (std::size_t level = 0; level < kQuantileNames.size(); ++level) {
      record.add(kQuantileNames[level], dated.quantile(level));
    }
  }
  record.add("p_beyond_horizon", window.p_beyond_horizon);
}

void add_doubts(std::vector<std::string>& reasons, const std::vector<std::string>& doubts) {
  reasons.insert(reasons.end(), doubts.begin(), doubts.end());
}

void show_analyses(const std::string& title, std::span<const Analysis> analyses,
                   const RowAnalysis& rows, const AnalysisOptions& options, const Units& units) {
  Document document{.title = title};
  std::vector<Record> results;
  for (const auto& [result, charts, sentence, group] : analyses) {
    const bool named = !group.empty() || !options.by.empty();
    results.push_back(named ? Record().add("group", group).add_all(result) : result);
    document.sections.push_back(
        {.heading = named ? std::string(trim(options.by + ' ' + group)) : options.file,
         .paragraphs = {sentence.empty() ? window_sentence(result, units) : sentence},
         .table = {in_words(result, units)},
         .charts = charts});
  }
  if (analyses.size() == 1) options.output.say(document.sections[0].paragraphs[0] + '\n');
  options.output.details(results);
  if (!rows.rows.empty()) {
    options.output.say((results.empty() ? "" : "\n") + rows.sentence + '\n');
    options.output.rows(rows.rows, rows.columns);
    document.sections.push_back(section_of(rows, units));
  }
  if (!options.report.empty()) write_result(options.report, to_html(document), ".html");
}

void run_analysis(const std::string& title, const Table& table, std::span<const RowGroup> groups,
                  const AnalysisOptions& options,
                  const std::function<Analysis(const RowGroup&)>& analyze, const Units& units) {
  warn(table.warnings());
  std::vector<Analysis> analyses(groups.size());
  {
    Progress progress(title, groups.size());
    parallel_for(groups.size(), [&](std::size_t i) {
      analyses[i] = analyze(groups[i]);
      analyses[i].group = groups[i].name;
      progress.step();
    });
  }
  show_analyses(title, analyses, {}, options, units);
}

}  // namespace patina::cli
