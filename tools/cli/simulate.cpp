#include <filesystem>
#include <memory>
#include <system_error>

#include "core/base/error.h"
#include "core/base/files.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/formats/logs/canonical.h"
#include "core/formats/logs/weather_log.h"
#include "tools/cli/commands.h"
#include "tools/cli/options/common_options.h"
#include "tools/cli/output/output.h"
#include "tools/simulator/simulated_platform.h"

namespace patina::cli {
namespace {

// Says that the folder holds simulated data, which a later run may therefore replace.
constexpr const char* kSimulatedMark = "SIMULATED.txt";

struct SimulateArguments {
  std::string folder;
  std::string wear = "mixed";
  std::string weather;
  TableOptions table;  // Of the weather.
  int platforms = 8;
  int seed = 1;
  std::optional<double> days;
  std::optional<Duration> interval;
  std::optional<Time> start;
  simulator::FleetOptions fleet;
  ConfigSources config;
  Output output;
};

const std::vector<std::string>& wear_names() {
  static const std::vector<std::string> names = {"mixed", "salt", "charge", "wetness", "age"};
  return names;
}

// Unless told otherwise, the fleet starts with the weather, and ends with it at the latest.
void live_through_weather(const SimulateArguments& arguments, simulator::FleetOptions& fleet) {
  if (fleet.profile == Profile::chamber) throw UsageError("--weather is for the outdoor profile");
  const WeatherLog log = read_weather_log(arguments.weather, arguments.table);
  warn(log.report);
  fleet.weather = log.weather;
  const Time begin = fleet.weather->begin();
  const Time end = fleet.weather->end();
  fleet.start = arguments.start.value_or(begin);
  if (!arguments.days) fleet.length = std::min(fleet.length, end - fleet.start);
  // A date alone, and a whole number of days, may reach a little past the readings.
  if (fleet.start < begin - kDay || fleet.start >= end || fleet.start + fleet.length > end + kDay) {
    throw UsageError("{} runs from {} to {}: choose --start and --days within that",
                     arguments.weather, format_date(begin), format_date(end));
  }
}

simulator::FleetOptions fleet_options(const SimulateArguments& arguments) {
  simulator::FleetOptions fleet = arguments.fleet;
  fleet.profile = load(arguments.config, {}).setup.settings.profile;
  const auto usual = simulator::FleetOptions::usual(fleet.profile);
  fleet.length = arguments.days ? from_days(*arguments.days) : usual.length;
  fleet.interval = arguments.interval.value_or(usual.interval);
  if (fleet.interval <= Duration(0)) throw UsageError("--interval must be longer than zero");
  fleet.seed = static_cast<std::uint64_t>(arguments.seed);
  fleet.wear = static_cast<simulator::Wear>(std::ranges::find(wear_names(), arguments.wear) -
                                            wear_names().begin());

  // A daemon sets readings from the future aside, so a long run starts whole years earlier.
  const auto years = std::chrono::floor<std::chrono::years>(fleet.length);
  fleet.start =
      arguments.start.value_or(usual.start - std::chrono::round<std::chrono::days>(years));
  if (fleet.start + fleet.length >= kLatestTime)
    throw UsageError("--start is too late for so many days");
  if (!arguments.weather.empty()) live_through_weather(arguments, fleet);
  return fleet;
}

// Real logs are never overwritten, and an earlier fleet's never mixed in with this one's.
void prepare_fleet_folder(const std::filesystem::path& folder) {
  namespace fs = std::filesystem;
  const fs::path logs = folder / "logs";
  std::error_code error;
  create_directories(logs, error);
  if (error) throw Error("cannot make {}: {}", logs.string(), error.message());

  if (!exists(folder / kSimulatedMark) && (exists(folder / "panels.csv") || !is_empty(logs))) {
    throw Error("{} holds logs or a panels.csv that were not simulated: choose another folder",
                folder.string());
  }
  for (const fs::path& log : std::vector<fs::path>(fs::directory_iterator(logs), {})) {
    if (log.extension() == ".csv" && simulator::is_platform_name(log.stem().string())) remove(log);
  }
  write_file(folder / kSimulatedMark,
             "These logs and failure times are simulated. `patina simulate` made them, and\n"
             "replaces them if it is run on this folder again.\n");
}

void write_simulated_log(simulator::SimulatedPlatform& platform, const std::string& path) {
  const auto failure = [&path] { return Error("cannot write {}: {}", path, system_cause()); };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream(std::fopen(path.c_str(), "wbe"),
                                                               std::fclose);
  if (!stream) throw failure();
  std::vector<std::string> names;
  for (const simulator::TruePanel& panel : platform.panels()) names.push_back(panel.name);
  CanonicalWriter writer(stream.get(), names);
  while (const Reading* reading = platform.next()) writer.write(*reading);
  if (std::fflush(stream.get()) != 0) throw failure();
}

std::string panel_rows(const simulator::SimulatedPlatform& platform) {
  std::string rows;
  for (const auto& [name, coating, failure_time] : platform.panels()) {
    rows += fmt::format("{},{},{},{}\n", platform.name(), name, coating,
                        failure_time ? format_time(*failure_time) : "");
  }
  return rows;
}

void simulate(const SimulateArguments& arguments) {
  const simulator::FleetOptions fleet = fleet_options(arguments);
  if (arguments.folder.empty()) throw UsageError("--output needs the name of a folder");
  const std::filesystem::path folder = arguments.folder;
  prepare_fleet_folder(folder);

  const auto platforms = static_cast<std::size_t>(arguments.platforms);
  std::vector<std::string> rows(platforms);
  std::vector<Record> results(platforms);
  {
    Progress progress("Simulating", platforms);
    parallel_for(platforms, [&](std::size_t i) {
      simulator::SimulatedPlatform platform(fleet, static_cast<int>(i));
      const std::string log = folder / "logs" / (platform.name() + ".csv");
      write_simulated_log(platform, log);
      rows[i] = panel_rows(platform);
      const auto failed = std::ranges::count_if(
          platform.panels(), [](const auto& panel) { return panel.failure_time.has_value(); });
      results[i]
          .add("platform", platform.name())
          .add("panels", fleet.panels)
          .add("failed", failed)
          .add("log", log);
      progress.step();
    });
  }
  const std::string panels = folder / "panels.csv";
  write_file(panels, "platform,panel,coating,failure_time\n" + join(rows, ""));

  arguments.output.rows(results);
  arguments.output.say(fmt::format("\nThe true failure times are in {}.", panels));
  if (fleet.profile == Profile::chamber) {
    arguments.output.say("Give other commands --profile chamber for these logs.");
  }
}

}  // namespace

void add_simulate(Command& parent) {
  Command command =
      parent.subcommand("simulate", "Write a simulated fleet with known failure times");
  command.example("patina simulate -o fleet --profile chamber --platforms 12");
  SimulateArguments& arguments = command.runs(simulate);
  simulator::FleetOptions& fleet = arguments.fleet;
  command.option("-o,--output", arguments.folder, "The folder for logs/*.csv and panels.csv")
      .required()
      .shown_as("DIR");
  command.option("--platforms", arguments.platforms, "How many platforms (8)").within(1, 100'000);
  command.option("--panels", fleet.panels, "How many panels on each platform (3)").within(1, 256);
  command.option("--days", arguments.days, "The logs' length: 270 outdoors, 63 in a chamber")
      .within(0.001, 36'525);
  command.option("--interval", arguments.interval,
                 "The time between readings: 30m outdoors, 5m in a chamber");
  command.option("--start", arguments.start,
                 "The first reading's time; by default the logs end in the past");
  command
      .option("--weather", arguments.weather,
              "A log of humidity and temperature to use as the weather of all outdoor platforms")
      .shown_as("FILE");
  command.option("--seed", arguments.seed, "The same seed gives the same fleet (1)");
  command.option("--wear", arguments.wear, "What wears the coatings (mixed)").one_of(wear_names());
  command.option("--current-scale", fleet.current_scale, "A factor on the current")
      .within(1e-3, 1e3);
  command.option("--drying-scale", fleet.drying_scale, "A factor on drying times")
      .within(0.01, 100);
  command.option("--noise-scale", fleet.noise_scale, "A factor on the sensors' noise")
      .within(0, 50);
  command.option("--life-scale", fleet.life_scale, "A factor on the coatings' lives")
      .within(0.01, 1e3);
  add_table_options(command, arguments.table);
  add_settings_options(command, arguments.config);
  add_format_option(command, arguments.output);
}

}  // namespace patina::cli
