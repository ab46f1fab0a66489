#include <cstdio>
#include <iterator>
#include <map>
#include <set>
#include <span>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/domain/reconciler.h"
#include "core/formats/logs/canonical.h"
#include "core/formats/payloads/encode.h"
#include "tools/cli/commands.h"
#include "tools/cli/options/common_options.h"
#include "tools/cli/output/output.h"

namespace patina::cli {
namespace {

struct ReadArguments {
  std::vector<std::string> logs;
  LogOptions options;
  ConfigSources config;
  Output output;
};

// What a first pass over one platform finds.
struct LogContents {
  std::set<std::string> panels;
  FurtherColumns further;
  std::size_t readings = 0;
  std::size_t others = 0;
  Time first;
  Time last;

  void add(const Input& input) {
    const auto* reading = std::get_if<Reading>(&input);
    if (reading == nullptr) {
      ++others;
      return;
    }
    if (readings++ == 0) first = reading->time;
    last = reading->time;
    for (const PanelValue& current : reading->zra) panels.insert(current.panel);
    further.add(*reading);
  }
};

using ContentsByPlatform = std::map<std::string, LogContents>;

// Files that are each of one platform are most likely one logger's downloads.
void refuse_separate_files(const Logs& logs, std::span<const LogReport> reports) {
  if (reports.size() == 1) return;
  std::set<std::string> files;
  for (const LogReport& report : reports) {
    for (const std::string& file : report.files) {
      if (!files.insert(file).second) return;
    }
  }
  throw Error(
      "these files are of {} platforms: {}. Read them one at a time, or join the files of one "
      "platform with --platform NAME",
      reports.size(), printable(join(logs.platforms(), ", "), 200));
}

// The header must name every panel before any row is printed, so the logs are read twice.
// Platforms without readings are left out.
ContentsByPlatform survey_logs(const Logs& logs) {
  ContentsByPlatform all;
  std::vector<LogReport> reports;
  reports.reserve(logs.platforms().size());
  for (const std::string& platform : logs.platforms()) {
    LogContents contents;
    reports.push_back(logs.read(
        platform, [&](const Input& input) { contents.add(input); }, [&] { contents = {}; }));
    if (contents.readings > 0) all.emplace(platform, std::move(contents));
  }
  refuse_separate_files(logs, reports);
  for (auto report = reports.begin(); report != reports.end(); ++report) {
    if (report != reports.begin() && report->layout == std::prev(report)->layout) continue;
    for (const std::string& line : report->layout) note(line);
  }
  warn(reports);
  return all;
}

CanonicalWriter start_table(const ContentsByPlatform& all, bool names_platforms) {
  std::set<std::string> panels;
  FurtherColumns further;
  for (const auto& [platform, contents] : all) {
    panels.insert(contents.panels.begin(), contents.panels.end());
    further.columns.insert(contents.further.columns.begin(), contents.further.columns.end());
  }
  return {stdout, std::vector(panels.begin(), panels.end()), further, names_platforms};
}

// The reading's object, with the platform as its first field.
std::string json_with_platform(const std::string& platform, const Input& reading) {
  std::string line = to_json(Record().add("platform", platform));
  line.back() = ',';
  return line.append(to_json(reading), 1);
}

void tell_of_reading(const std::string& platform, const LogContents& contents, std::size_t printed,
                     std::uint64_t conflicts) {
  note(fmt::format("{}: {} from {} to {}", platform, count_of(printed, "reading"),
                   format_time(contents.first), format_time(contents.last)));
  if (contents.readings > printed) {
    note(fmt::format("merged {} with others of the same time",
                     count_of(contents.readings - printed, "row")));
  }
  if (conflicts > 0) warn(describe_conflicts(conflicts));
  if (contents.others > 0) {
    note(fmt::format("left out {} that a canonical log cannot hold; `patina replay` takes them",
                     count_of(contents.others, "other input")));
  }
}

void print_readings(const Logs& logs, const std::string& platform, const LogContents& contents,
                    const InputSink& print) {
  std::size_t printed = 0;
  const InputSink count_and_print = [&](const Input& input) {
    ++printed;
    print(input);
  };
  Reconciler reconciler;
  logs.read(
      platform,
      [&](const Input& input) {
        if (std::holds_alternative<Reading>(input)) reconciler.add(input, count_and_print);
      },
      [] { throw Error("the log changed while it was being read"); });
  reconciler.finish(count_and_print);
  std::fflush(stdout);
  tell_of_reading(platform, contents, printed, reconciler.conflicts());
}

void read_logs(const ReadArguments& arguments) {
  const Logs logs =
      open_logs(arguments.logs, arguments.options, load(arguments.config, arguments.options.table));
  const ContentsByPlatform all = survey_logs(logs);
  if (all.empty()) throw Error("there are no readings to print");

  const bool several = logs.platforms().size() > 1;
  std::optional<CanonicalWriter> writer;
  if (!arguments.output.json()) writer = start_table(all, several);
  for (const auto& entry : all) {
    const std::string& platform = entry.first;
    print_readings(logs, platform, entry.second, [&](const Input& input) {
      if (writer) return writer->write(std::get<Reading>(input), platform);
      fmt::print("{}\n", several ? json_with_platform(platform, input) : to_json(input));
    });
  }
}

}  // namespace

void add_read(Command& parent) {
  Command command =
      parent.subcommand("read", "Print a log as it is understood, in the canonical form");
  auto& arguments = command.runs(read_logs);
  command.option("LOG", arguments.logs, "A log, several of one platform, or - for standard input")
      .required();
  add_log_options(command, arguments.options);
  add_settings_options(command, arguments.config);
  add_format_option(command, arguments.output, "CSV, or JSON Lines");
  command.example("patina read logger.csv --date-order dmy --timezone Europe/Rome > pier.csv");
}

}  // namespace patina::cli
