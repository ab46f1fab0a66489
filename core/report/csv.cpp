#include "core/report/csv.h"

#include <vector>

#include "core/base/text.h"
#include "core/formats/table/cells.h"
#include "core/report/format.h"

namespace patina {
namespace {

std::string csv_text(const Record::Value& value) {
  if (const auto* number = std::get_if<double>(&value)) return format_number(*number);
  if (const auto* time = std::get_if<Time>(&value)) return format_time(*time);
  if (const auto* flag = std::get_if<bool>(&value)) return *flag ? "true" : "false";
  const auto* text = std::get_if<std::string>(&value);
  return text != nullptr ? csv_cell(*text) : csv_cell(to_text(value));
}

}  // namespace

std::string csv_row(const Record& record, std::span<const std::string> columns) {
  std::vector<std::string> cells;
  cells.reserve(columns.size());
  for (const std::string& name : columns) {
    const Record::Value* value = record.find(name);
    cells.push_back(value != nullptr ? csv_text(*value) : "");
  }
  return join(cells, ",");
}

}  // namespace patina
