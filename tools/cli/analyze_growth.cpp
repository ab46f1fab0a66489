#include "core/base/error.h"
#include "core/base/text.h"
#include "core/report/charts/damage.h"
#include "tools/cli/analysis/sisters.h"
#include "tools/cli/commands.h"
#include "tools/cli/options/common_options.h"

namespace patina::cli {
namespace {

struct AnalyzeGrowthArguments {
  AnalysisOptions analysis;
  SeriesOptions series;
  std::optional<double> horizon;
  bool rate = false;
};

Record describe_growth(const growth::Summary& summary, const growth::Options& options,
                       std::optional<Time> origin) {
  Record result;
  result.add("value", summary.value).add("rate", summary.rate);
  if (options.limit) result.add("limit", options.limit).add("limit_reached", summary.limit_reached);
  result.add("accelerating", summary.accelerating)
      .add("alpha", summary.alpha)
      .add("switch_time", summary.switch_time);
  if (summary.switch_time && origin)
    result.add("switch_at", *origin + from_days(*summary.switch_time));
  if (summary.ahead) {
    add_window(result, on_table_axis(*summary.ahead, summary.now), origin);
  } else if (summary.rates > 0 && !options.limit) {
    add_window(result, Window{}, origin);
  }
  if (const auto& linear = summary.linear) {
    result.add("linear_t05", linear->front())
        .add("linear_t50", (*linear)[2])
        .add("linear_t95", linear->back());
  }
  if (!summary.reasons.empty()) result.add("reason", join(summary.reasons, " "));
  return result;
}

Analysis analyze_growth_group(const growth::Options& options, const SeriesTable& series,
                              const std::optional<TableSisters>& sisters, const RowGroup& group) {
  const std::vector<growth::Point> points = series.points(group);
  growth::Summary summary = growth::forecast(points, options);
  Analysis learnt;
  if (sisters && !summary.limit_reached) {
    population::Question question{summary.points, *options.limit, summary.ahead,
                                  options.horizon.value_or(kNever)};
    learnt = sisters->improve(question, summary.reasons);
    summary.ahead = question.own;
  }
  add_doubts(summary.reasons, series.doubts(group));
  const Timeline timeline = timeline_of(series);
  Chart chart = damage_chart("Growth", series.value_label(), timeline,
                             growth::one_for_each_time(points), options.limit);
  if (summary.ahead) add_window_rules(chart, timeline, summary.now, *summary.ahead);
  Chart inverse = inverse_rate_chart(timeline, summary.inverse_rate);
  if (summary.switch_time) inverse.x_rules.push_back({"Switch", timeline.at(*summary.switch_time)});
  learnt.charts.insert(learnt.charts.end(), {std::move(chart), std::move(inverse)});
  return {Record()
              .add("points", points.size())
              .add_all(learnt.result)
              .add_all(describe_growth(summary, options, series.origin())),
          std::move(learnt.charts)};
}

void analyze_growth(const AnalyzeGrowthArguments& arguments) {
  const AnalysisOptions& analysis = arguments.analysis;
  const EngineSettings all = load(analysis.config, analysis.table).setup.settings;
  const GrowthSettings& settings = all.growth;
  growth::Options options = settings.options;
  const Population* population = settings.populations.find();
  if (population != nullptr && arguments.rate) {
    throw UsageError("--rate cannot be used with a population, which holds values and not rates");
  }
  SeriesOptions reading =
      with_population(with_screening(arguments.series, all), population, options.limit);
  reading.screen_as_probe = !arguments.rate;
  // The configured limit is on a size, never on a rate.
  if (reading.limit || arguments.rate) options.limit = reading.rising_limit();
  options.values_are_rates = arguments.rate;
  options.horizon = arguments.horizon;
  const Table table(analysis.file, analysis.table);
  const SeriesTable series(table, analysis.by, reading);
  if (!arguments.rate) series.warn_of_likely_mistakes();
  std::optional<TableSisters> sisters;
  if (population != nullptr) sisters.emplace(*population, series);
  run_analysis(
      "Growth", table, series.groups(), analysis,
      [&](const RowGroup& group) { return analyze_growth_group(options, series, sisters, group); },
      units_of(series));
}

}  // namespace

void add_analyze_growth(Command& parent) {
  Command command = parent.subcommand(
      "growth", "When an accelerating measure will fail or reach a limit, from time and value");
  auto& arguments = command.runs(analyze_growth);
  add_series_options(command, arguments.series);
  command.flag("--rate", arguments.rate, "The values are rates already, and so is the limit");
  add_population_option(command, "growth.population", arguments.analysis);
  add_time_unit_option(command, arguments.series);
  add_horizon_option(command, arguments.horizon);
  add_analysis_options(command, arguments.analysis);
  command.example("patina analyze growth cracks.csv --by specimen --limit 49.8");
}

}  // namespace patina::cli
