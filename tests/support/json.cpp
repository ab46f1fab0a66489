#include "tests/support/json.h"

#include <simdjson.h>

#include "core/base/text.h"

namespace patina::test {
namespace {

template <class Stored, class Parsed>
std::vector<Stored> list_of(simdjson::dom::array array) {
  std::vector<Stored> values;
  for (const auto element : array) values.emplace_back(element.get<Parsed>().value());
  return values;
}

void add_json_field(Record& record, std::string_view name, simdjson::dom::element value) {
  if (value.is_bool()) {
    record.add(name, value.get_bool().value());
  } else if (value.is_number()) {
    record.add(name, value.get_double().value());
  } else if (value.is_string()) {
    record.add(name, value.get_string().value());
  } else if (value.at(0).is_number()) {
    record.add(name, list_of<double, double>(value.get_array().value()));
  } else {
    record.add(name, list_of<std::string, std::string_view>(value.get_array().value()));
  }
}

}  // namespace

Record parse_json(std::string_view object) {
  simdjson::dom::parser parser;
  const simdjson::dom::object fields = parser.parse(object.data(), object.size());
  Record record;
  for (const auto [name, value] : fields) add_json_field(record, name, value);
  return record;
}

std::vector<Record> parse_json_lines(std::string_view lines) {
  std::vector<Record> records;
  for (const std::string_view line : split(lines, '\n')) {
    if (!line.empty()) records.push_back(parse_json(line));
  }
  return records;
}

}  // namespace patina::test
