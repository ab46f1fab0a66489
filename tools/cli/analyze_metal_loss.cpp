#include "core/base/text.h"
#include "core/engine/metal_loss/tracker.h"
#include "core/report/charts/damage.h"
#include "tools/cli/analysis/corrosivity.h"
#include "tools/cli/analysis/sisters.h"
#include "tools/cli/commands.h"
#include "tools/cli/options/common_options.h"

namespace patina::cli {
namespace {

struct AnalyzeLossArguments {
  AnalysisOptions analysis;
  SeriesOptions series;
  std::optional<double> horizon;
  std::string metal;
};

Record describe_loss(const metal_loss::Summary& summary, const backtest::LossTable& losses,
                     const metal_loss::Question& question, std::optional<Time> origin) {
  Record result;
  result.add("points", losses.record.curve.size())
      .add("loss", summary.loss.mean)
      .add("loss_sd", summary.loss.sd);
  if (summary.rate) {
    result.add("rate", *summary.rate * losses.days_per_unit);
    if (losses.options.seasons) result.add("rate_per_year", *summary.rate * kDaysPerYear);
  }
  if (summary.mean_rate) {
    result.add("mean_rate", *summary.mean_rate * losses.days_per_unit);
    if (losses.options.seasons) result.add("mean_rate_per_year", *summary.mean_rate * kDaysPerYear);
  }
  if (question.limit)
    result.add("limit", question.limit).add("limit_reached", summary.limit_reached);
  if (summary.days_ahead) {
    add_window(result,
               on_table_axis(*summary.days_ahead, losses.to_table_time(question.now),
                             1 / losses.days_per_unit),
               origin);
  }
  if (summary.rate) result.add_all(to_record(*summary.parameters));

  std::vector<std::string> reasons = summary.reasons;
  if (losses.had_repeats) reasons.emplace_back("Values at repeated times were averaged.");
  if (!losses.options.seasons && !losses.options.climate_celsius.empty()) {
    reasons.emplace_back("Without --time-unit, only the climate's yearly mean is used.");
  }
  if (!reasons.empty()) result.add("reason", join(reasons, " "));
  return result;
}

// The sisters work in the table's time, and the summary is in days.
Analysis learn_from(const TableSisters& sisters, population::Question question,
                    double days_per_unit, metal_loss::Summary& summary) {
  if (summary.days_ahead) question.own = on_table_axis(*summary.days_ahead, 0, 1 / days_per_unit);
  Analysis learnt = sisters.improve(question, summary.reasons);
  if (question.own) summary.days_ahead = on_table_axis(*question.own, 0, days_per_unit);
  return learnt;
}

Analysis analyze_loss_group(const AnalyzeLossArguments& arguments,
                            const MetalLossSettings& settings, const SeriesTable& series,
                            const std::optional<TableSisters>& sisters, const RowGroup& group) {
  const auto losses = losses_of(series, group, settings.options);
  if (!losses)
    return {Record().add("points", 0).add("reason", "No row has both a time and a value.")};

  const auto& [began, inputs, curve] = losses->record;
  const double span = curve.back().time - curve.front().time;
  const metal_loss::Question question{
      .now = curve.back().time,
      .limit = settings.limit,
      .horizon =
          arguments.horizon ? *arguments.horizon * losses->days_per_unit : kUsualHorizon * span,
      .rate_period = losses->options.seasons ? metal_loss::kYear : span};
  metal_loss::Estimator estimator;
  if (began) estimator.begin(*began);
  for (const auto& input : inputs) {
    estimator.add(losses->options, std::get<metal_loss::Measurement>(input));
  }

  metal_loss::Summary summary = estimator.summarize(losses->options, question);
  Analysis analysis;
  if (sisters && !summary.limit_reached) {
    analysis = learn_from(*sisters,
                          {.record = curve_of(series, group),
                           .limit = *question.limit,
                           .horizon = arguments.horizon.value_or(kNever)},
                          losses->days_per_unit, summary);
  }
  add_doubts(summary.reasons, series.doubts(group));
  analysis.result =
      describe_loss(summary, *losses, question, series.origin()).add_all(analysis.result);
  add_corrosivity(analysis.result, series, group, arguments.metal);
  if (!arguments.analysis.report.empty()) {
    const Timeline timeline = timeline_of(series, *losses);
    Chart chart = damage_chart("Metal loss", series.value_label(), timeline, curve, question.limit);
    add_loss_fan(chart, timeline, question.now, estimator.fan(losses->options, question));
    analysis.charts.push_back(std::move(chart));
  }
  return analysis;
}

void analyze_metal_loss(const AnalyzeLossArguments& arguments) {
  const AnalysisOptions& options = arguments.analysis;
  const EngineSettings all = load(options.config, options.table).setup.settings;
  MetalLossSettings settings = all.metal_loss;
  const Population* population = settings.populations.find();
  SeriesOptions reading =
      with_population(with_screening(arguments.series, all), population, settings.limit);
  reading.screen_as_probe = true;
  if (reading.limit) settings.limit = reading.rising_limit();
  const Table table(options.file, options.table);
  SeriesTable series(table, options.by, reading);
  series.read_temperatures();
  series.warn_of_likely_mistakes();
  std::optional<TableSisters> sisters;
  if (population != nullptr) sisters.emplace(*population, series);
  run_analysis(
      "Metal loss", table, series.groups(), options,
      [&](const RowGroup& group) {
        return analyze_loss_group(arguments, settings, series, sisters, group);
      },
      units_of(series));
}

}  // namespace

void add_analyze_metal_loss(Command& parent) {
  Command command = parent.subcommand(
      "metal-loss", "The time to a limit of cumulative loss, from coupons, or from time and value");
  auto& arguments = command.runs(analyze_metal_loss);
  add_series_options(command, arguments.series);
  add_time_unit_option(command, arguments.series);
  add_metal_option(command, arguments.metal);
  add_population_option(command, "metal_loss.population", arguments.analysis);
  add_horizon_option(command, arguments.horizon);
  add_analysis_options(command, arguments.analysis);
  command.example("patina analyze metal-loss coupons.csv --metal steel --limit 750");
}

}  // namespace patina::cli
