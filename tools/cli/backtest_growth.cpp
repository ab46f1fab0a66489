#include "core/backtest/growth_trials.h"
#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/report/charts/damage.h"
#include "tools/cli/analysis/backtest_output.h"
#include "tools/cli/analysis/learning.h"
#include "tools/cli/commands.h"
#include "tools/cli/options/common_options.h"

namespace patina::cli {
namespace {

struct BacktestGrowthArguments {
  AnalysisOptions analysis;
  SeriesOptions series;
  LearningOptions learning;
};

void backtest_growth(const BacktestGrowthArguments& arguments) {
  const AnalysisOptions& analysis = arguments.analysis;
  const EngineSettings settings = load(analysis.config, analysis.table).setup.settings;
  growth::Options options = settings.growth.options;
  if (arguments.series.limit) options.limit = arguments.series.rising_limit();
  const LearningOptions& learning = arguments.learning;
  if (!learning.learn && !learning.together.empty()) throw UsageError("--together needs --learn");
  const std::vector<double> shares = learning.sorted_shares();

  const Table table(analysis.file, analysis.table);
  const SeriesTable series(table, analysis.by, with_screening(arguments.series, settings));
  series.warn_of_likely_mistakes();
  if (learning.learn) {
    backtest_learning("Backtest of growth", table, series, analysis, learning,
                      [&](const RowGroup& /*group*/, std::span<const growth::Point> curve,
                          double share) { return backtest::growth_trial(curve, options, share); });
    return;
  }
  warn(table.warnings());
  const std::vector<RowGroup>& groups = series.groups();
  std::vector<std::vector<backtest::Trial>> trials(groups.size());
  parallel_for(groups.size(), [&](std::size_t i) {
    const auto curve = growth::one_for_each_time(series.points(groups[i]));
    for (const double share : shares) {
      trials[i].push_back(curve.empty() ? backtest::Trial{}
                                        : backtest::growth_trial(curve, options, share));
    }
  });

  Backtest backtest{.title = "Backtest of growth",
                    .method = fmt::format("The time to reach {}, forecast at each share of life. "
                                          "Errors and widths are medians, as shares of life.",
                                          options.limit ? fmt::format("{}", *options.limit)
                                                        : "each record's last value")};
  for (std::size_t s = 0; s < shares.size(); ++s) {
    std::vector<backtest::Trial> alike;
    alike.reserve(trials.size());
    for (const auto& of_group : trials) alike.push_back(of_group[s]);
    backtest.scores.push_back(
        Record().add("share", shares[s]).add_all(to_record(backtest::score(alike))));
  }
  for (std::size_t i = 0; i < groups.size(); ++i) {
    backtest.records.push_back(
        {.heading = analysis.by.empty() ? analysis.file : analysis.by + ' ' + groups[i].name,
         .charts = {trials_chart(timeline_of(series), trials[i],
                                 "Time left (" + series.time_label() + ')')}});
  }
  show_backtest(backtest, analysis);
}

}  // namespace

void add_backtest_growth(Command& parent) {
  Command command = parent.subcommand(
      "growth", "Score growth forecasts against each record's later values; needs no labels");
  auto& arguments = command.runs(backtest_growth);
  add_series_options(command, arguments.series);
  add_learning_options(command, arguments.learning);
  add_analysis_options(command, arguments.analysis);
  command.example("patina backtest growth cracks.csv --by specimen --limit 49.8 --learn");
}

}  // namespace patina::cli
