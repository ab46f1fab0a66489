#include "core/formats/payloads/json_reader.h"

#include <charconv>
#include <cmath>

#include <fmt/core.h>

#include "core/base/text.h"
#include "core/formats/payloads/no_value.h"

namespace patina::payloads {
namespace {

// Unlike parse_number(), this takes NaN and the infinities, and numbers beyond a double's range.
std::optional<double> parse_any_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, problem] = std::from_chars(text.data(), end, value);
  if (stop != end || problem == std::errc::invalid_argument) return std::nullopt;
  if (problem == std::errc()) return value;
  const bool tiny = text.find("e-") != text.npos || text.find("E-") != text.npos;
  return tiny ? 0 : HUGE_VAL;
}

// Windows puts a byte-order mark in front, and firmware in C sends its string's terminator.
std::string_view without_wrapping(std::string_view text) {
  text = without_byte_order_mark(text);
  while (text.ends_with('\0')) text.remove_suffix(1);
  return text;
}

std::size_t size_of_string(std::string_view from_quote) {
  std::size_t at = 1;
  while (at < from_quote.size() && from_quote[at] != '"') at += from_quote[at] == '\\' ? 2 : 1;
  return std::min(at + 1, from_quote.size());
}

bool is_bare_value(std::string_view token) {
  if (token == "null" || trim(token).empty()) return false;
  return parse_any_number(token) || is_no_value(token);
}

// One NaN, 1e999, 30-digit integer or bare None makes a whole document invalid. As strings they are
// valid, and each is then judged by itself.
std::string with_values_quoted(std::string_view text) {
  std::string quoted;
  while (!text.empty()) {
    const std::size_t size =
        text.front() == '"' ? size_of_string(text) : text.find_first_of("\"{}[]:, \t\r\n");
    const std::string_view token = text.substr(0, std::max<std::size_t>(size, 1));
    const std::string_view quote = is_bare_value(token) ? "\"" : "";
    quoted.append(quote).append(token).append(quote);
    text.remove_prefix(token.size());
  }
  return quoted;
}

std::string_view explain(simdjson::error_code problem) {
  switch (problem) {
    case simdjson::UTF8_ERROR:
      return "it is not UTF-8";
    case simdjson::EMPTY:
      return "it is blank";
    case simdjson::UNCLOSED_STRING:
      return "a string is not closed";
    case simdjson::STRING_ERROR:
    case simdjson::UNESCAPED_CHARS:
      return "a string holds a control character or a bad escape";
    case simdjson::NUMBER_ERROR:
      return "a number is malformed";
    default:
      return "a comma, a quote or a bracket is missing or out of place";
  }
}

}  // namespace

JsonParser::JsonParser(int max_depth) : max_depth_(max_depth) {
  // simdjson counts the document itself as a level.
  if (parser_.allocate(4096, static_cast<std::size_t>(max_depth) + 1)) throw std::bad_alloc();
}

std::optional<Json> JsonParser::parse(std::string_view payload, Collector& out) {
  const std::string_view text = without_wrapping(payload);
  Json root;
  simdjson::error_code problem = parse_text(text).get(root);
  if (problem && problem != simdjson::DEPTH_ERROR) {
    problem = parse_text(with_values_quoted(text)).get(root);
  }
  if (!problem) return root;

  if (problem == simdjson::DEPTH_ERROR) {
    out.reject(Reject::Reason::over_limit, {},
               fmt::format("the payload is nested deeper than the limit of {}", max_depth_));
  } else if (problem != simdjson::EMPTY && is_utf8(text) &&
             text.find_first_of("\"{}[]") == std::string_view::npos) {
    out.reject(Reject::Reason::malformed, {},
               fmt::format("the payload is not JSON, and \"{}\" is not a number",
                           printable(trim(text), 40)));
  } else {
    out.reject(Reject::Reason::malformed, {},
               fmt::format("the payload is not JSON: {}", explain(problem)));
  }
  return std::nullopt;
}

simdjson::simdjson_result<Json> JsonParser::parse_text(std::string_view text) {
  padded_.assign(text).append(simdjson::SIMDJSON_PADDING, ' ');
  return parser_.parse(padded_.data(), text.size(), /*realloc_if_needed=*/false);
}

std::optional<Json> present(const simdjson::simdjson_result<Json>& found) {
  if (found.error() || found.value_unsafe().is_null()) return std::nullopt;
  return found.value_unsafe();
}

std::string describe(Json value) {
  if (value.is_object()) return "an object";
  if (value.is_array()) return "an array";
  if (value.is_null()) return "null";
  if (value.is_bool()) return value.get_bool().value_unsafe() ? "true" : "false";
  const std::string text = printable(*to_text(value), 40);
  return value.is_string() ? '"' + text + '"' : text;
}

std::optional<std::string> to_text(Json value) {
  if (value.is_string()) return std::string(value.get_string().value_unsafe());
  if (value.is_int64()) return std::to_string(value.get_int64().value_unsafe());
  if (value.is_uint64()) return std::to_string(value.get_uint64().value_unsafe());
  if (value.is_number()) return format_number(value.get_double().value_unsafe());
  return std::nullopt;
}

bool holds_no_value(Json value) {
  std::string_view text;
  return value.is_null() || (!value.get(text) && is_no_value(text));
}

std::optional<double> read_number(Json value, const Field& field, Collector& out) {
  if (double number = 0; !value.get(number)) return number;
  if (std::string_view text; !value.get(text)) {
    if (const auto number = parse_any_number(trim(text))) return number;
  }
  if (!holds_no_value(value)) {
    out.reject(Reject::Reason::bad_value, field, describe(value) + " is not a number");
  }
  return std::nullopt;
}

}  // namespace patina::payloads
