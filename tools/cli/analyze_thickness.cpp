#include <algorithm>
#include <iterator>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/engine/thickness/tracker.h"
#include "core/formats/measurements/lengths.h"
#include "core/formats/measurements/survey_table.h"
#include "core/report/charts/thickness.h"
#include "core/report/format.h"
#include "tools/cli/analysis/analysis.h"
#include "tools/cli/analysis/locations.h"
#include "tools/cli/commands.h"
#include "tools/cli/options/common_options.h"

namespace patina::cli {
namespace {

struct ThicknessArguments {
  AnalysisOptions analysis;
  std::string original;
  std::string limit;
  std::string precision;
  std::string reference;
  std::optional<double> horizon;
  bool no_gauge_error = false;
  bool refit_gauge = false;
  bool iterate = false;
};

ThicknessSettings thickness_settings(const ThicknessArguments& arguments,
                                     ThicknessSettings settings) {
  if (arguments.no_gauge_error && arguments.refit_gauge) {
    throw UsageError("--refit-gauge and --no-gauge-error exclude each other");
  }
  const auto is_bare = [](const std::string& length) { return parse_number(length).has_value(); };
  if (is_bare(arguments.limit) && !arguments.original.empty() && !is_bare(arguments.original) &&
      !arguments.original.ends_with("mm")) {
    throw UsageError("--original has a unit, so give --limit one too, as in 7.6mm or 0.3in");
  }
  if (const auto half = parse_length("--precision", arguments.precision)) settings.precision = half;
  settings.gauge_error =
      (settings.gauge_error || arguments.refit_gauge) && !arguments.no_gauge_error;
  settings.iterate |= arguments.iterate;
  return settings;
}

void refit_gauge(const std::string& file, const SurveyTable& table, thickness::GaugeError& gauge) {
  const thickness::GaugeFit fit = thickness::fit_gauge_error(table.two_sided());
  if (!fit.usable) throw Error("{}: {}", file, fit.reason);
  gauge.scale = fit.scale;
  gauge.exponent = fit.exponent;
}

// Why not one of the surveys can be used.
std::string fault_of_all(std::span<const thickness::DatedSample> surveys) {
  if (surveys.empty()) return "there is no reading";
  return fault_of(surveys.back().sample);
}

void add_trend(Record& record, const thickness::Assessment& assessment, const Measurements& table) {
  if (!assessment.trend) return;
  const auto add_rate = [&](const std::string& name, double scale) {
    const thickness::Estimate& rate = assessment.trend->rate;
    record.add(name, rate.value * scale)
        .add(name + "_low", rate.low * scale)
        .add(name + "_high", rate.high * scale);
  };
  if (!table.origin) add_rate("rate", 1);
  if (table.time_unit) add_rate("rate_per_year", kDaysPerYear / to_days(*table.time_unit));
  if (!assessment.limit) return;

  const Window ahead = assessment.window().value_or(Window{{}, 0});
  add_window(record, on_table_axis(ahead, assessment.history.back().time), table.origin);
}

// The newest reading of that thickness says where it is.
std::optional<std::string> location_of(double thickness,
                                       std::span<const SurveyTable::Location> all) {
  std::optional<std::pair<double, std::string>> found;
  for (const SurveyTable::Location& location : all) {
    for (const thickness::DatedReading& reading : location.readings) {
      if (reading.thickness != thickness || location.name.empty()) continue;
      if (!found || reading.time > found->first) found = {reading.time, location.name};
    }
  }
  return found ? std::optional(found->second) : std::nullopt;
}

Units units_of(const SurveyTable& table) {
  return {time_unit_name(table.measurements().time_label), "mm"};
}

std::string plate_sentence(const Record& result, const thickness::Assessment& assessment,
                           const Units& units) {
  const auto location = result.get<std::string>("thinnest_location");
  return fmt::format("The thinnest reading is {} mm{}{}. The mean thickness is {} mm.{}",
                     to_text(*assessment.thinnest),
                     location ? ", at location " + printable(*location) : "",
                     assessment.thinnest_below_limit() ? ", and has reached the limit" : "",
                     to_text(assessment.sample.original - assessment.history.back().depth.value),
                     assessment.window() || assessment.failed()
                         ? " For the mean, t" + window_sentence(result, units).substr(1)
                         : "");
}

Analysis analyze_plate(const ThicknessArguments& arguments, const ThicknessSettings& settings,
                       const SurveyTable& table, const RowGroup& group) {
  const auto surveys = table.surveys(group, settings.noise);
  const std::vector<SurveyTable::Location> locations = table.locations(group);
  thickness::AssessmentOptions options = assessment_options(settings);
  for (const SurveyTable::Location& location : locations) {
    if (!settings.limit) options.limit = std::max(options.limit, location.limit);
  }
  const double span = surveys.empty() ? 0 : surveys.back().time - surveys.front().time;
  options.horizon = arguments.horizon.value_or(kUsualHorizon * span);
  thickness::Assessment assessment = thickness::assess(surveys, options);
  add_doubts(assessment.remarks, table.doubts(group));
  if (!assessment.usable) {
    const std::string fault = fault_of_all(surveys);
    const std::string pit = assessment.thinnest_below_limit() ? assessment.remarks[0] : "";
    if (arguments.analysis.by.empty())
      throw Error("{}: {}{}{}", arguments.analysis.file, fault, pit.empty() ? "" : ". ", pit);
    return {.result =
                details_of(assessment)
                    .add("reason", trim(pit + " There is no estimate, because " + fault + "."))};
  }

  Analysis analysis{details_of(assessment),
                    thickness_charts(assessment, table.measurements().origin)};
  Record& record = analysis.result;
  record.add("thinnest_location", location_of(*assessment.thinnest, locations));
  if (assessment.limit) record.add("limit_reached", assessment.failed());
  if (const auto reference = parse_length("--reference", arguments.reference)) {
    record.add("accuracy_index", accuracy_index(assessment.posterior, *reference));
  }
  if (settings.iterate) record.add("iterations", assessment.posterior.iterations);
  if (arguments.refit_gauge) {
    record.add("gauge_scale", settings.gauge.scale).add("gauge_exponent", settings.gauge.exponent);
  }
  add_trend(record, assessment, table.measurements());
  if (!assessment.remarks.empty()) record.add("reason", join(assessment.remarks, " "));
  analysis.sentence = plate_sentence(record, assessment, units_of(table));
  return analysis;
}

// A group is followed by location if it has several inspections, and either names its locations or
// has too few readings for a mean. It is a plate if nothing stands against that.
struct GroupViews {
  GroupViews(const SurveyTable& table, const RowGroup& group) {
    const std::vector<std::size_t> sizes = table.survey_sizes(group);
    const auto enough = std::ranges::count_if(
        sizes, [](std::size_t size) { return size >= thickness::kFewestReadings; });
    const bool sparse = 2 * enough < std::ssize(sizes);
    by_location = sizes.size() > 1
                      ? table.has_locations() || sparse
                      : table.has_locations() && (sparse || !table.is_one_plate(group));
    as_plate = !by_location || (enough > 0 && table.is_one_plate(group));
  }

  bool by_location = false;
  bool as_plate = false;
};

void warn_of_unusual_limit(std::optional<double> original, std::optional<double> limit) {
  if (!original || !limit || (*limit >= *original / 2 && *limit < *original)) return;
  warn(
      fmt::format("the limit is the thickness that must remain, not the loss allowed: {:g} mm of "
                  "{:g} mm is unusual",
                  *limit, *original));
}

void analyze_thickness(const ThicknessArguments& arguments) {
  const AnalysisOptions& options = arguments.analysis;
  const EngineSettings all = load(options.config, options.table).setup.settings;
  ThicknessSettings settings = thickness_settings(arguments, all.thickness);
  const Table table(options.file, options.table, kSurveyHeaders);
  const SurveyTable surveys(table, options.by, arguments.original,
                            all.extraction.screening.enabled);
  if (const auto limit = surveys.wall_option("--limit", arguments.limit)) settings.limit = limit;
  warn_of_unusual_limit(surveys.wall_option("--original", arguments.original), settings.limit);
  if (arguments.refit_gauge) refit_gauge(options.file, surveys, settings.gauge);
  warn(table.warnings());

  std::vector<const RowGroup*> plates;
  std::vector<LocationResult> locations;
  for (const RowGroup& group : surveys.groups()) {
    const GroupViews views(surveys, group);
    if (views.as_plate) plates.push_back(&group);
    if (!views.by_location) continue;
    std::ranges::move(assess_locations(surveys, group, settings, arguments.horizon),
                      std::back_inserter(locations));
  }
  std::vector<Analysis> analyses(plates.size());
  parallel_for(plates.size(), [&](std::size_t i) {
    analyses[i] = analyze_plate(arguments, settings, surveys, *plates[i]);
    analyses[i].group = plates[i]->name;
  });
  const Units units = units_of(surveys);
  const RowAnalysis rows = locations.empty()
                               ? RowAnalysis()
                               : describe_locations(locations, surveys.measurements(), units);
  show_analyses("Thickness", analyses, rows, options, units);
}

}  // namespace

void add_analyze_thickness(Command& parent) {
  Command command = parent.subcommand(
      "thickness", "Corrosion depth, rates and remaining life from ultrasonic readings");
  ThicknessArguments& arguments = command.runs(analyze_thickness);
  add_analysis_options(command, arguments.analysis);
  const auto length = [&command](const char* name, std::string& value, const char* help) {
    command.option(name, value, help).shown_as("MM");
  };
  length("--original", arguments.original, "The thickness when new; 0.375in for inches");
  length("--limit", arguments.limit, "The renewal thickness: the minimum that must remain");
  length("--precision", arguments.precision,
         "Report how many more readings would give the mean to within this");
  length("--reference", arguments.reference, "A known mean depth, for the accuracy index");
  add_horizon_option(command, arguments.horizon);
  command.flag("--no-gauge-error", arguments.no_gauge_error,
               "Do not correct for the gauge's error");
  command.flag("--refit-gauge", arguments.refit_gauge,
               "Refit the gauge's error from the column other_side");
  command.flag("--iterate", arguments.iterate, "The paper's iterated form; it reuses the readings");
  command.example("patina analyze thickness plate.csv --original 8 --limit 6.4");
}

}  // namespace patina::cli
