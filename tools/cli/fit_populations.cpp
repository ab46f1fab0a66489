#include <algorithm>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/config/population_file.h"
#include "tools/cli/analysis/series.h"
#include "tools/cli/commands.h"
#include "tools/cli/options/common_options.h"

namespace patina::cli {
namespace {

constexpr std::size_t kFewSisters = 5;  // With fewer, the windows are too wide to be of much use.

struct FitPopulationArguments {
  Kind kind = Kind::growth;
  AnalysisOptions analysis;  // But for its report.
  SeriesOptions series;
  std::string population_file;
};

EngineSettings settings_before_fit(const AnalysisOptions& analysis) {
  // The configuration may already name the file that is about to be written.
  ConfigSources sources = analysis.config;
  sources.read_populations = false;
  return load(sources, analysis.table).setup.settings;
}

double limit_of(const FitPopulationArguments& arguments, const EngineSettings& settings) {
  if (const auto given = arguments.series.rising_limit()) return *given;
  const auto configured =
      arguments.kind == Kind::growth ? settings.growth.options.limit : settings.metal_loss.limit;
  if (!configured) throw UsageError("--limit is required: the value that counts as failure");
  return *configured;
}

std::vector<population::Sister> sisters_in(const SeriesTable& series) {
  std::vector<population::Sister> sisters;
  for (const RowGroup& group : series.groups()) {
    if (auto sister = population::make_sister(group.name, curve_of(series, group))) {
      sisters.push_back(std::move(*sister));
    } else {
      warn(fmt::format("left out unit \"{}\", which has fewer than two points",
                       printable(group.name)));
    }
  }
  return sisters;
}

// The times to the limit of the sisters that began below it and reached it, in order.
std::vector<double> lives_of(const Population& population) {
  std::vector<double> lives;
  for (const population::Sister& sister : population.sisters) {
    const auto life = sister.time_to_reach(population.limit);
    if (life > 0) lives.push_back(*life);
  }
  std::ranges::sort(lives);
  return lives;
}

// Throws an Error unless the population can give a forecast.
Record describe_population(const Population& population) {
  const std::size_t count = population.sisters.size();
  if (count < population::kFewestSisters) {
    throw Error(
        "a population needs at least {} units with two points or more, and there are {}; --by "
        "HEADER names the column of units",
        population::kFewestSisters, count);
  }
  const double sign = population.negated ? -1 : 1;
  const double highest = population::highest_limit(population.sisters);
  const std::vector<double> lives = lives_of(population);
  if (lives.size() < population::kFewestFailures) {
    throw Error(
        "a population needs at least {} units that began short of the limit and reached it, and "
        "there are {}. {}",
        population::kFewestFailures, lives.size(),
        highest < population.limit
            ? fmt::format("These units can be used for a limit as far as {}", sign * highest)
            : "If the values fall as damage grows, give --negate");
  }
  if (count < kFewSisters) warn(fmt::format("with only {} units, windows will be wide", count));
  return Record()
      .add("sisters", count)
      .add("sisters_failed", lives.size())
      .add("limit", sign * population.limit)
      .add("furthest_limit", sign * highest)
      .add("first_failure", lives.front())
      .add("last_failure", lives.back());
}

void fit_population(const FitPopulationArguments& arguments) {
  const AnalysisOptions& analysis = arguments.analysis;
  const EngineSettings settings = settings_before_fit(analysis);
  const double limit = limit_of(arguments, settings);
  const Table table(analysis.file, analysis.table);
  const SeriesTable series(table, analysis.by, with_screening(arguments.series, settings));
  series.warn_of_likely_mistakes();
  warn(table.warnings());

  const Population population{.kind = arguments.kind,
                              .negated = arguments.series.negate,
                              .limit = limit,
                              .time_label = series.time_label(),
                              .value_unit = series.value_unit(),
                              .days_per_unit = days_per_unit(series),
                              .sisters = sisters_in(series)};
  const std::vector<Record> description = {describe_population(population)};
  const std::string text = format_population(population);
  parse_population(text, "the fitted population");  // Makes sure that gateways can read it.
  write_result(arguments.population_file, text, ".toml");
  analysis.output.details(description);
  analysis.output.say(fmt::format("\nWrote {}.", arguments.population_file));
}

void add_fit_population(Command& parent, Kind kind, const std::string& name,
                        const std::string& example) {
  Command command = parent.subcommand(
      name, fmt::format("Keep sister units' records, for `analyze {}` and the daemon", name));
  auto& arguments = command.runs(fit_population);
  arguments.kind = kind;
  AnalysisOptions& analysis = arguments.analysis;
  command.option("FILE", analysis.file, "A table of unit, time and value; - for standard input")
      .required();
  command.option("--by", analysis.by, "The column that names the unit").shown_as("HEADER");
  command.option("-o,--output", arguments.population_file, "The population file to write")
      .required()
      .shown_as("POPULATION");
  add_series_options(command, arguments.series);
  add_time_unit_option(command, arguments.series);
  add_format_option(command, analysis.output);
  add_table_options(command, analysis.table);
  add_settings_options(command, analysis.config);
  command.example(fmt::format("patina fit {} {} -o sisters.toml", name, example));
}

}  // namespace

void add_fit_populations(Command& parent) {
  add_fit_population(parent, Kind::metal_loss, "metal-loss", "coupons.csv --by site --limit 750");
  add_fit_population(parent, Kind::growth, "growth", "cracks.csv --by specimen --limit 49.8");
}

}  // namespace patina::cli
