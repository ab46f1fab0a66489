#include "core/base/error.h"
#include "core/base/text.h"
#include "core/engine/surface/tracker.h"
#include "core/formats/measurements/scan_table.h"
#include "core/report/charts/surface.h"
#include "tools/cli/analysis/analysis.h"
#include "tools/cli/commands.h"
#include "tools/cli/options/common_options.h"

namespace patina::cli {
namespace {

struct SurfaceArguments {
  AnalysisOptions analysis;
  std::optional<double> limit;
  std::optional<double> horizon;
  std::string covariance;
  std::string propagation;
  std::vector<std::string> ignored;
};

EngineSettings surface_settings(const SurfaceArguments& arguments) {
  ConfigSources sources = arguments.analysis.config;
  if (!arguments.covariance.empty()) {
    sources.overrides.push_back("surface.covariance=" + arguments.covariance);
  }
  if (!arguments.propagation.empty()) {
    sources.overrides.push_back("surface.propagation=" + arguments.propagation);
  }
  EngineSettings settings = load(sources, arguments.analysis.table).setup.settings;
  if (arguments.limit) settings.surface.limit = arguments.limit;
  return settings;
}

void add_estimates(Record& record, const surface::Fit& fit, bool propagation_given,
                   const std::vector<std::string>& covariates) {
  const bool matern = fit.model.covariance.family == surface::Family::matern;
  record.add_all(details_of(fit.model)).add("nugget", fit.model.covariance.nugget);
  if (matern) record.add("smoothness", fit.model.covariance.smoothness);
  record.add("beta", fit.model.beta)
      .add("covariates", covariates.empty() ? std::vector<std::string>{"constant"} : covariates);

  const auto& [propagation, covariance, beta] = fit.standard_errors;
  if (!propagation_given) {
    record.add("decay_se", propagation.decay)
        .add("velocity_x_se", propagation.velocity_x)
        .add("velocity_y_se", propagation.velocity_y)
        .add("spread_along_se", propagation.spread_along)
        .add("spread_across_se", propagation.spread_across);
  }
  record.add("sill_se", covariance.sill)
      .add("range_se", covariance.range)
      .add("nugget_se", covariance.nugget);
  if (matern) record.add("smoothness_se", covariance.smoothness);
  record.add("beta_se", beta);
}

void add_diagnostics(Record& record, const surface::Fit& fit) {
  record.add("log_likelihood", fit.log_likelihood).add("tiled", fit.tiled);
  for (const auto& [family, bic] : fit.scores)
    record.add(fmt::format("bic_{}", name_of(family)), bic);
  record.add("variogram_error", fit.diagnostics.variogram_error)
      .add("chi_square_p", fit.diagnostics.chi_square_p)
      .add("persistence", fit.diagnostics.persistence);
}

void add_outlook(Record& record, const surface::Assessment& assessment,
                 std::optional<Time> origin) {
  record.add("peak", assessment.peak).add("limit", assessment.limit);
  if (!assessment.limit) return;

  record.add("limit_reached", assessment.failed);
  const Window ahead = assessment.passage ? assessment.passage->window : Window{{}, 0};
  add_window(record, on_table_axis(ahead, assessment.newest.time), origin);
  if (const auto& place = assessment.likeliest) {
    record.add("likeliest_x", assessment.grid.x(place->column))
        .add("likeliest_y", assessment.grid.y(place->row))
        .add("p_likeliest", place->probability);
  }
}

// What --report draws, which is too long for a table.
void add_plotted_lists(Record& record, const surface::Assessment& assessment) {
  const auto add_list = [&record](std::string_view name, const auto& items, auto member) {
    std::vector<double> list;
    list.reserve(items.size());
    for (const auto& item : items) list.push_back(item.*member);
    record.add(name, list);
  };
  using Diagnostics = surface::Diagnostics;
  const Diagnostics& diagnostics = assessment.fit.diagnostics;
  add_list("variogram_distance", diagnostics.variogram, &Diagnostics::Lag::distance);
  add_list("variogram_observed", diagnostics.variogram, &Diagnostics::Lag::observed);
  add_list("variogram_fitted", diagnostics.variogram, &Diagnostics::Lag::fitted);
  add_list("chi_square_expected", diagnostics.chi_square, &Diagnostics::Quantile::expected);
  add_list("chi_square_observed", diagnostics.chi_square, &Diagnostics::Quantile::observed);
  if (assessment.passage) record.add("map", assessment.passage->map);
}

Analysis analyze_scans(const SurfaceArguments& arguments, const SurfaceSettings& settings,
                       const ScanTable& table, const RowGroup& group) {
  const surface::Scans scans = table.scans(group.rows);
  surface::AssessmentOptions options = assessment_options(settings);
  options.horizon = arguments.horizon.value_or(
      kUsualHorizon * (scans.frames.back().time - scans.frames.front().time));
  surface::Assessment assessment = surface::assess(scans, options);
  add_doubts(assessment.remarks, table.doubts(group.rows));
  const surface::Fit& fit = assessment.fit;
  if (!fit.usable && arguments.analysis.by.empty()) {
    throw Error("{}: {}", arguments.analysis.file, fit.reason);
  }

  Analysis analysis{.charts = surface_charts(assessment)};
  Record& record = analysis.result;
  record.add("width", scans.grid.width).add("height", scans.grid.height);
  if (fit.usable) {
    record.add("scans", fit.scans).add("interval", fit.interval);
    add_estimates(record, fit, options.fit.propagation.has_value(), table.covariate_names());
    add_diagnostics(record, fit);
    add_outlook(record, assessment, table.origin());
    if (arguments.analysis.output.json()) add_plotted_lists(record, assessment);
  }
  if (!assessment.remarks.empty()) record.add("reason", join(assessment.remarks, " "));
  return analysis;
}

void analyze_surface(const SurfaceArguments& arguments) {
  const AnalysisOptions& options = arguments.analysis;
  const EngineSettings settings = surface_settings(arguments);
  const Table table(options.file, options.table, {"time", "x", "y", "value"});
  std::vector<std::string> ignored = arguments.ignored;
  if (!options.by.empty()) ignored.push_back(options.by);
  ScanTable scans(table, ignored);
  if (settings.extraction.screening.enabled) scans.remove_codes();
  warn(scans.warnings());
  run_analysis("Surface", table, groups_of(table, options), options, [&](const RowGroup& group) {
    return analyze_scans(arguments, settings.surface, scans, group);
  });
}

}  // namespace

void add_analyze_surface(Command& parent) {
  Command command = parent.subcommand(
      "surface", "How damage spreads over repeated scans: columns time, x, y, value, covariates");
  SurfaceArguments& arguments = command.runs(analyze_surface);
  add_analysis_options(command, arguments.analysis);
  command.option("--limit", arguments.limit, "The value that no cell may reach");
  add_horizon_option(command, arguments.horizon);
  command
      .option("--covariance", arguments.covariance,
              "The covariance of the noise; by default the one with the best BIC")
      .one_of({"auto", "exponential", "gaussian", "matern"});
  command
      .option("--propagation", arguments.propagation,
              "The propagation, if it is known; the rest is then fitted by FGLS")
      .shown_as("DECAY,VX,VY,ALONG,ACROSS");
  command.option("--ignore", arguments.ignored, "A column that is not a covariate; may be repeated")
      .shown_as("HEADER");
  command.example("patina analyze surface scans.csv --limit 4.5 --report scans.html");
}

}  // namespace patina::cli
