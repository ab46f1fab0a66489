#include "tools/cli/fleet/study.h"

#include <algorithm>
#include <memory>
#include <set>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/formats/logs/panels_file.h"
#include "core/formats/logs/weather_log.h"
#include "tools/cli/options/common_options.h"

namespace patina::cli {
namespace {

constexpr std::size_t kPanelsListed = 12;

std::vector<PlatformLog> read_platforms(const FleetSource& source) {
  const std::vector<std::string>& names = source.platforms();
  std::vector<PlatformLog> logs(names.size());
  std::vector<LogReport> reports(names.size());
  {
    Progress progress("Reading platforms", names.size());
    parallel_for(names.size(), [&](std::size_t i) {
      std::optional<PlatformLog> log;
      reports[i] = source.fold(names[i], log);
      log->finish();
      logs[i] = std::move(*log);
      progress.step();
    });
  }
  warn(reports);
  std::erase_if(logs, [](const PlatformLog& log) { return log.panels().empty(); });
  if (logs.empty()) throw Error("too little data: no platform has a panel's current");
  return logs;
}

void warn_of_panels(const std::set<Fleet::PanelName>& these,
                    const std::set<Fleet::PanelName>& but_not, std::string_view trouble) {
  std::vector<std::string> names;
  for (const auto& name : these) {
    if (!but_not.contains(name)) names.push_back(name.first + '/' + name.second);
  }
  if (names.empty()) return;
  const std::size_t count = names.size();
  names.resize(std::min(count, kPanelsListed));
  warn(fmt::format("{} {}: {}{}", count_of(count, "panel"), trouble, join(names, ", "),
                   count > names.size() ? ", …" : ""));
}

void compare_panels(const Study& study) {
  std::set<Fleet::PanelName> logged;
  for (const PlatformLog& log : study.fleet.platforms) {
    for (const std::string& panel : log.panels()) logged.emplace(log.name(), panel);
  }
  std::set<Fleet::PanelName> listed;
  for (const PanelEntry& entry : study.setup.panels) listed.emplace(entry.platform, entry.panel);
  warn_of_panels(listed, logged, "listed with no log, and left out");
  warn_of_panels(logged, listed,
                 "not listed, so the coating is unknown and failures are taken from inspections or "
                 "the detector");
}

// Definitions that the user has set are not searched for. A model's own were not set by the user.
bool has_own_events(const Setup& setup) {
  const ExtractionSettings usual = default_settings(setup.settings.profile).extraction;
  const ExtractionSettings& own = setup.settings.extraction;
  return !setup.model.fitted() &&
         (own.corrosion != usual.corrosion || own.environment != usual.environment ||
          own.hybrid != usual.hybrid);
}

}  // namespace

void add_study_options(Command& command, StudyOptions& options) {
  add_fleet_options(command, options.fleet);
  add_setup_options(command, options.fleet.config);
  command.flag("--keep-events", options.keep_events, "Do not search for better event definitions");
  command
      .option("--t-test-group", options.t_test_group,
              "Choose the detector's threshold by the paper's t-test, between these platforms and "
              "the rest; may be repeated")
      .shown_as("PLATFORM");
  command
      .option("--weather", options.weather,
              "A year or more of humidity and temperature from where the model will be used, to "
              "take the seasons from")
      .shown_as("FILE");
  command.option("--report", options.report, "Also write the results to an HTML file")
      .shown_as("FILE");
  add_format_option(command, options.output);
}

Study load_study(const StudyOptions& options) {
  const FleetSource source(options.fleet);
  const Config& config = source.config();
  if (options.fleet.db.empty() && config.panels_file.empty() && config.setup.panels.empty()) {
    throw UsageError("--panels FILE is needed, to say which coating each panel has");
  }
  for (const std::string& name : options.t_test_group) {
    if (std::ranges::count(source.platforms(), name) == 0) {
      throw Error("--t-test-group: there is no platform \"{}\"", printable(name));
    }
  }

  Study study{
      .setup = config.setup,
      .calibration = {.search_events = !options.keep_events && !has_own_events(config.setup),
                      .t_test_group = options.t_test_group}};
  if (!options.weather.empty()) {
    if (config.setup.settings.profile == Profile::chamber) {
      throw UsageError("--weather is for the outdoor profile: a chamber has no seasons");
    }
    const WeatherLog log = read_weather_log(options.weather, for_panels(options.fleet.log.table));
    warn(log.report);
    study.calibration.weather = log.weather;
  }
  if (!config.panels_file.empty()) {
    const PanelsFile file = read_panels_file(
        config.panels_file, for_panels(options.fleet.log.table), FailureTimes::read);
    for (std::size_t i = 0; file.failure_times && i < file.panels.size(); ++i) {
      study.fleet.failure_times[{file.panels[i].platform, file.panels[i].panel}] =
          (*file.failure_times)[i];
    }
  }
  study.fleet.platforms = read_platforms(source);
  compare_panels(study);
  return study;
}

void forget_tuning(Setup& setup) {
  CoatingSettings usual = default_settings(setup.settings.profile).coating;
  Keys usual_keys;
  declare_keys(usual_keys, usual);
  Keys keys;
  declare_keys(keys, setup.settings.coating);
  const std::vector<Assignment> standing = keys.assignments();
  const std::vector<Assignment> defaults = usual_keys.assignments();
  for (std::size_t i = 0; i < standing.size(); ++i) {
    if (std::ranges::count(setup.model.settings, standing[i]) > 0) keys.set(defaults[i]);
  }
}

void present(const Findings& findings, const StudyOptions& options) {
  const Output& output = options.output;
  Document document{.title = findings.title};
  for (const auto& [name, section, columns] : findings.parts) {
    output.say((document.sections.empty() ? "" : "\n") + section.heading);
    for (const std::string& paragraph : section.paragraphs) output.say(paragraph);
    std::vector<Record> rows = section.table;
    if (output.json()) {
      for (Record& row : rows) row = Record().add("table", name).add_all(row);
    }
    output.rows(rows, columns);
    document.sections.push_back(section);
  }
  if (!options.report.empty()) write_result(options.report, to_html(document), ".html");
}

}  // namespace patina::cli
