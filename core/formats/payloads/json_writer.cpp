#include "core/formats/payloads/json_writer.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "core/base/text.h"

namespace patina::payloads {
namespace {

bool is_plain(char c) {
  const auto byte = static_cast<unsigned char>(c);
  return byte >= 0x20 && byte < 0x80 && c != '"' && c != '\\';
}

// The character beyond ASCII that `text` begins with, or nothing if it is not well formed.
std::string_view wide_character(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  const std::string_view character = text.substr(0, lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2);
  return is_utf8(character) ? character : std::string_view();
}

}  // namespace

void JsonWriter::separate() {
  if (text_.empty()) return;
  if (const char last = text_.back(); last != '[' && last != '{' && last != ':') text_ += ',';
}

void JsonWriter::open(char bracket) {
  separate();
  text_ += bracket;
}

void JsonWriter::key(std::string_view name) {
  value(name);
  text_ += ':';
}

void JsonWriter::value(bool truth) {
  separate();
  text_ += truth ? "true" : "false";
}

void JsonWriter::value(std::int64_t integer) {
  separate();
  text_ += std::to_string(integer);
}

void JsonWriter::value(double number) {
  separate();
  if (!std::isfinite(number)) {
    text_ += "null";
  } else if (number == 0 && std::signbit(number)) {
    text_ += "-0.0";  // "-0" is an integer, and loses its sign.
  } else {
    text_ += format_number(number);
  }
}

void JsonWriter::value(std::string_view text) {
  separate();
  text_ += '"';
  if (std::ranges::all_of(text, [](char c) { return is_plain(c); })) {
    text_ += text;
  } else {
    escape(text);
  }
  text_ += '"';
}

void JsonWriter::value(Time time) {
  value(format_time(time));
}

void JsonWriter::value(const std::optional<double>& number) {
  value(number.value_or(NAN));
}

void JsonWriter::escape(std::string_view text) {
  while (!text.empty()) {
    const char next = text.front();
    std::size_t size = 1;
    if (is_plain(next)) {
      text_ += next;
    } else if (next == '"' || next == '\\') {
      text_ += {'\\', next};
    } else if (static_cast<unsigned char>(next) < 0x20) {
      text_ += fmt::format("\\u{:04x}", static_cast<int>(next));
    } else if (const std::string_view character = wide_character(text); !character.empty()) {
      text_ += character;
      size = character.size();
    } else {
      text_ += "\xef\xbf\xbd";
    }
    text.remove_prefix(size);
  }
}

}  // namespace patina::payloads
