#include "core/domain/record.h"

#include <algorithm>
#include <cmath>

namespace patina {

Record& Record::add_all(const Record& other) {
  fields_.insert(fields_.end(), other.fields_.begin(), other.fields_.end());
  return *this;
}

const Record::Value* Record::find(std::string_view name) const {
  const auto field = std::ranges::find(fields_, name, &Field::name);
  return field == fields_.end() ? nullptr : &field->value;
}

Record& Record::append(std::string_view name, Value value) {
  const auto finite = [](double number) { return std::isfinite(number); };
  const auto* number = std::get_if<double>(&value);
  const auto* numbers = std::get_if<std::vector<double>>(&value);
  if ((number == nullptr || finite(*number)) &&
      (numbers == nullptr || std::ranges::all_of(*numbers, finite))) {
    fields_.push_back({std::string(name), std::move(value)});
  }
  return *this;
}

std::vector<Record::Field> columns_of(std::span<const Record> records) {
  std::vector<Record::Field> columns;
  for (const Record& record : records) {
    auto next = columns.begin();
    for (const Record::Field& field : record.fields()) {
      const auto known = std::ranges::find(columns, field.name, &Record::Field::name);
      next = std::next(known == columns.end() ? columns.insert(next, field) : known);
    }
  }
  return columns;
}

}  // namespace patina
