#include "tools/cli/analysis/backtest_output.h"

namespace patina::cli {

void show_backtest(const Backtest& backtest, const AnalysisOptions& options) {
  const std::string legend =
      "coverage_50 and coverage_90 should be near 0.5 and 0.9; too_late, where the level came "
      "before the 90 % window, near 0.05. interval_score is the 90 % window's mean width plus "
      "20 times its mean miss; lower is better. line_error is that of a straight line through the "
      "record so far. Forecasts whose level the record never reached are unfinished, and are not "
      "scored.";
  options.output.say(backtest.method + '\n');
  options.output.rows(backtest.scores);
  options.output.say('\n' + legend);
  if (options.report.empty()) return;
  Document document{backtest.title, {{"Scores", {backtest.method, legend}, backtest.scores}}};
  document.sections.insert(document.sections.end(), backtest.records.begin(),
                           backtest.records.end());
  write_result(options.report, to_html(document), ".html");
}

}  // namespace patina::cli
