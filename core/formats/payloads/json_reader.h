#pragma once

// JSON as publishers really write it. Only this folder's .cpp files include this header.

#include <optional>
#include <string>
#include <string_view>

#include <simdjson.h>

#include "core/formats/payloads/collector.h"

namespace patina::payloads {

using Json = simdjson::dom::element;

class JsonParser {
 public:
  explicit JsonParser(int max_depth);

  // The result is valid until the next call. A payload that is not JSON is rejected.
  std::optional<Json> parse(std::string_view payload, Collector& out);

 private:
  simdjson::simdjson_result<Json> parse_text(std::string_view text);

  int max_depth_;
  simdjson::dom::parser parser_;
  std::string padded_;
};

// Gives nothing if the value is absent or null.
std::optional<Json> present(const simdjson::simdjson_result<Json>& found);
// A message shows a short value as it is written, and others as "an object" or "an array".
std::string describe(Json value);
// A string, or a number as text.
std::optional<std::string> to_text(Json value);

// Null, "", or a word such as "unavailable".
bool holds_no_value(Json value);
// A number, or a string that holds one; NaN and the infinities are left for the range checks.
// What holds no value gives nothing. Anything else is rejected.
std::optional<double> read_number(Json value, const Field& field, Collector& out);

}  // namespace patina::payloads
