#include "tools/cli/output/output.h"

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <fstream>

#include <fmt/core.h>
#include <unistd.h>

#include "core/base/error.h"
#include "core/base/files.h"
#include "core/base/text.h"
#include "core/formats/payloads/encode.h"
#include "core/report/csv.h"
#include "core/report/format.h"

namespace patina::cli {
namespace {

constexpr std::size_t kRejectsShown = 20;
constexpr std::size_t kSignatureBytes = 12;  // So many bytes tell a report or a model from others.

struct Column {
  std::vector<std::string> cells;  // The header first.
  bool numeric = false;
  std::size_t width = 0;
};

std::size_t display_width(std::string_view text) {
  return std::ranges::count_if(text, [](char byte) { return (byte & 0xc0) != 0x80; });
}

std::string cell_text(const Record::Value& value) {
  return printable(to_text(value), std::string::npos);
}

std::vector<std::string> field_names(std::span<const Record> records) {
  std::vector<std::string> names;
  for (const Record::Field& field : columns_of(records)) names.push_back(field.name);
  return names;
}

Column gather_column(std::span<const Record> records, const std::string& name) {
  Column column{.cells = {name}};
  for (const Record& record : records) {
    const Record::Value* value = record.find(name);
    column.cells.push_back(value != nullptr ? cell_text(*value) : "-");
    column.numeric |= record.get<double>(name) || record.get<std::int64_t>(name);
  }
  for (const auto& cell : column.cells) column.width = std::max(column.width, display_width(cell));
  return column;
}

void print_json_lines(std::span<const Record> records) {
  for (const Record& record : records) fmt::print("{}\n", to_json(record));
}

void print_csv(std::span<const Record> records) {
  const std::vector<std::string> names = field_names(records);
  fmt::print("{}\n", join(names, ","));
  for (const Record& record : records) fmt::print("{}\n", csv_row(record, names));
}

}  // namespace

void Output::rows(std::span<const Record> records, const std::vector<std::string>& columns) const {
  if (json() || records.empty()) return print_json_lines(records);
  if (!for_people()) return print_csv(records);
  std::vector<Column> table;
  for (const std::string& name : columns.empty() ? field_names(records) : columns) {
    const auto has_it = [&name](const Record& record) { return record.find(name) != nullptr; };
    if (std::ranges::any_of(records, has_it)) table.push_back(gather_column(records, name));
  }
  for (std::size_t row = 0; row <= records.size(); ++row) {
    std::string line;
    for (const auto& [cells, numeric, width] : table) {
      const std::string padding(width - display_width(cells[row]), ' ');
      line += (numeric ? padding + cells[row] : cells[row] + padding) + "  ";
    }
    fmt::print("{}\n", line.substr(0, line.find_last_not_of(' ') + 1));
  }
}

void Output::details(std::span<const Record> records) const {
  if (json()) return print_json_lines(records);
  std::size_t width = 0;
  for (const std::string& name : field_names(records)) width = std::max(width, name.size());
  for (const Record& record : records) {
    if (&record != records.data()) say("");
    for (const auto& [name, value] : record.fields()) {
      fmt::print("{:{}}  {}\n", name, width, cell_text(value));
    }
  }
}

void Output::say(std::string_view line) const {
  if (for_people()) fmt::print("{}\n", line);
}

void add_format_option(Command& command, Output& output, const std::string& help) {
  command.option("--format", output.format, help).one_of({"table", "json"});
}

void write_result(const std::string& path, std::string_view content, std::string_view extension) {
  std::error_code absent;
  if (!to_lower(path).ends_with(extension) && std::filesystem::file_size(path, absent) > 0 &&
      !absent) {
    std::string start(kSignatureBytes, ' ');
    std::ifstream(path).read(start.data(), std::ssize(start));
    if (!content.starts_with(start)) {
      throw Error("{} already holds something else, and was left as it is; name a {} file", path,
                  extension);
    }
  }
  write_file(path, content);
}

void note(std::string_view text) {
  fmt::print(stderr, "{}\n", text);
}

void warn(std::string_view text) {
  fmt::print(stderr, "warning: {}\n", text);
}

void warn(std::span<const std::string> texts) {
  for (const std::string& text : texts) warn(text);
}

void warn(std::span<const LogReport> reports) {
  warn(merged_warnings(reports));
  for (const LogReport& report : reports) {
    const std::size_t shown = std::min(report.rejects.size(), kRejectsShown);
    for (const Reject& reject : std::span(report.rejects).first(shown)) warn(reject.message());
    if (report.rejected > shown) {
      warn(
          fmt::format("and {} more; {} rejected in all", report.rejected - shown, report.rejected));
    }
  }
}

Progress::Progress(std::string task, std::size_t steps)
    : task_(std::move(task)), steps_(isatty(STDERR_FILENO) == 1 ? steps : 0) {
  if (steps_ > 0) fmt::print(stderr, "{}: 0 of {}", task_, steps_);
}

Progress::~Progress() {
  if (steps_ > 0) std::fputs("\r\x1b[K", stderr);
}

void Progress::step() {
  if (steps_ > 0) fmt::print(stderr, "\r{}: {} of {}", task_, ++done_, steps_);
}

}  // namespace patina::cli
