#include "tools/cli/analysis/learning.h"

#include <algorithm>
#include <cstddef>

#include "core/backtest/sister_trials.h"
#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/report/charts/damage.h"
#include "core/report/charts/sisters.h"
#include "tools/cli/analysis/backtest_output.h"

namespace patina::cli {
namespace {

// One unit's trials, one for each share.
struct UnitTrials {
  std::vector<backtest::Trial> learnt;
  std::vector<backtest::Trial> own;
};

std::vector<backtest::Unit> units_in(const Table& table, const SeriesTable& series,
                                     const std::string& together) {
  const std::vector<std::string> families = row_labels(table, together);
  std::vector<backtest::Unit> units;
  for (const RowGroup& group : series.groups()) {
    const std::string family = together.empty() ? group.name : series.text_of(group, families);
    if (!together.empty() && family.empty()) {
      throw Error("--together: unit \"{}\" must have one value of \"{}\" in all its rows",
                  printable(group.name), printable(together));
    }
    const std::vector<growth::Point> curve = curve_of(series, group);
    units.push_back({family, curve, population::make_sister(group.name, curve)});
  }
  return units;
}

// Adds a row with sisters and one without, for the `count` shares from index `first` on.
void add_scores(std::vector<Record>& scores, const Record& heading, std::span<const UnitTrials> all,
                std::size_t first, std::size_t count) {
  for (const auto& [name, trials] :
       {std::pair("sisters", &UnitTrials::learnt), std::pair("own", &UnitTrials::own)}) {
    std::vector<backtest::Trial> alike;
    for (const UnitTrials& unit : all) {
      if ((unit.*trials).empty()) continue;
      const auto wanted = std::span(unit.*trials).subspan(first, count);
      alike.insert(alike.end(), wanted.begin(), wanted.end());
    }
    scores.push_back(
        Record(heading).add("forecast", name).add_all(to_record(backtest::score(alike))));
  }
}

}  // namespace

std::vector<double> LearningOptions::sorted_shares() const {
  std::vector<double> sorted = shares;
  if (sorted.empty()) sorted = {0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9};
  std::ranges::sort(sorted);
  return sorted;
}

void add_learning_options(Command& command, LearningOptions& options) {
  command
      .option("--share", options.shares,
              "A share of life to forecast at; may be repeated. By default 0.3 to 0.9")
      .within(0.01, 0.99);
  command.flag("--learn", options.learn,
               "Leave each unit out in turn, and forecast it with the others as its sisters");
  command
      .option("--together", options.together,
              "With --learn, leave out together the units that share a value in this column")
      .shown_as("HEADER");
}

void backtest_learning(const std::string& title, const Table& table, const SeriesTable& series,
                       const AnalysisOptions& analysis, const LearningOptions& options,
                       const OwnTrial& own_trial) {
  const std::vector<double> shares = options.sorted_shares();
  const std::vector<RowGroup>& groups = series.groups();
  const std::vector<backtest::Unit> units = units_in(table, series, options.together);
  warn(table.warnings());
  if (units.size() <= population::kFewestSisters) {
    throw Error(
        "--learn needs at least {} units, and {} has {}; --by HEADER names the column of units",
        population::kFewestSisters + 1, analysis.file, units.size());
  }
  Backtest result{.title = title,
                  .method =
                      "The time to the limit, forecast at each share of life: with the other "
                      "units as sisters, and from the unit's own record. Errors and widths "
                      "are medians, as shares of life.",
                  .records = std::vector<Document::Section>(units.size())};
  std::vector<UnitTrials> trials(units.size());
  parallel_for(units.size(), [&](std::size_t i) {
    const backtest::Unit& unit = units[i];
    result.records[i].heading = trim(analysis.by + ' ' + groups[i].name);
    if (unit.curve.empty()) return;
    const std::vector<population::Sister> sisters = sisters_of(unit, units);
    auto& [learnt, own] = trials[i];
    for (const double share : shares) {
      own.push_back(own_trial(groups[i], unit.curve, share));
      learnt.push_back(with_sisters(own.back(), unit, sisters));
    }
    if (analysis.report.empty()) return;
    const Timeline timeline = timeline_of(series);
    result.records[i].charts = {
        sisters_chart(series.value_label(), timeline, unit.curve, sisters, own.back().level),
        trials_chart(timeline, learnt, "Time left (" + series.time_label() + ')')};
  });

  for (std::size_t s = 0; s < shares.size(); ++s) {
    add_scores(result.scores, Record().add("share", shares[s]), trials, s, 1);
  }
  if (shares.size() > 1) {
    add_scores(result.scores, Record().add("share", "all"), trials, 0, shares.size());
  }
  show_backtest(result, analysis);
}

}  // namespace patina::cli
