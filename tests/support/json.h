#pragma once

#include <string_view>
#include <vector>

#include "core/domain/record.h"

namespace patina::test {

// Flat JSON objects as records: every number is a double, and times stay text.
// Both throw if the text is not valid JSON.
Record parse_json(std::string_view object);
std::vector<Record> parse_json_lines(std::string_view lines);

}  // namespace patina::test
