#include "tools/cli/options/common_options.h"

#include <map>

#include <fmt/core.h>

#include "core/base/text.h"
#include "tools/cli/output/output.h"

namespace patina::cli {
namespace {

void warn_of_repeated_settings(const std::vector<std::string>& settings) {
  std::map<std::string_view, std::string_view> seen;
  for (const std::string_view setting : settings) {
    const auto [earlier, is_new] = seen.try_emplace(trim(split(setting, '=')[0]), setting);
    if (is_new || earlier->second == setting) continue;
    warn(fmt::format("{} is overridden by {}", printable(earlier->second), printable(setting)));
    earlier->second = setting;
  }
}

}  // namespace

void add_table_options(Command& command, TableOptions& options) {
  command
      .option("--column", options.columns,
              "Say which column is time, value, rh, zra_1…; may be repeated")
      .shown_as("NAME=HEADER");
  command
      .option("--unit", options.units, "Say which unit a column has, as in zra=nA; may be repeated")
      .shown_as("NAME=UNIT");
  command
      .option("--decimal", options.decimal, "The decimal mark, for ambiguous numbers such as 1,234")
      .one_of({"point", "comma"});
  command.option("--date-order", options.date_order, "The order of day, month and year")
      .one_of({"dmy", "mdy", "ymd"});
  command
      .option("--timezone", options.timezone,
              "The time zone of times without an offset: Europe/Rome, +02:00")
      .shown_as("ZONE");
  command.option("--sheet", options.sheet, "One sheet of a workbook").shown_as("NAME");
}

void add_log_options(Command& command, LogOptions& options) {
  command.option("--platform", options.platform, "The platform's name, in place of the file's")
      .shown_as("NAME");
  add_table_options(command, options.table);
}

void add_db_option(Command& command, std::string& path) {
  command.option("--db", path, "The database").shown_as("FILE").required();
}

TableOptions for_panels(const TableOptions& table) {
  return {.date_order = table.date_order, .timezone = table.timezone, .decimal = table.decimal};
}

Config load(ConfigSources sources, const TableOptions& table) {
  sources.panels_options = for_panels(table);
  Config config = load_config(sources);
  warn(config.warnings);
  warn_of_repeated_settings(sources.overrides);
  return config;
}

Logs open_logs(const std::vector<std::string>& paths, LogOptions options, const Config& config) {
  options.decoder = config.decoder;
  Logs logs(paths, std::move(options));
  warn(logs.warnings());
  return logs;
}

}  // namespace patina::cli
