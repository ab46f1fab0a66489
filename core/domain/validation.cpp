#include "core/domain/validation.h"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include "core/base/text.h"

namespace patina {
namespace {

constexpr std::size_t kMaxNameCharacters = 64;

// Brokers hang up on a topic that holds one: U+FDD0 to U+FDEF, and the last two of each plane.
bool is_noncharacter(std::string_view from) {
  const std::string_view three = from.substr(0, 3);
  if (three >= "\xef\xb7\x90" && three <= "\xef\xb7\xaf") return true;
  if (three == "\xef\xbf\xbe" || three == "\xef\xbf\xbf") return true;
  return three >= "\xf0" && (from[1] & 0x0f) == 0x0f && from.substr(2, 2) >= "\xbf\xbe";
}

}  // namespace

std::string Reject::message() const {
  return field.empty() ? fmt::format("{}: {}", where, cause)
                       : fmt::format("{}: {}: {}", where, field, cause);
}

std::string_view name_of(Reject::Reason reason) {
  return std::array{"malformed", "bad_value", "bad_name", "bad_time", "over_limit"}.at(
      static_cast<std::size_t>(reason));
}

std::optional<std::string> check_name(std::string_view name) {
  const auto refuse = [name](std::string_view cause) {
    return fmt::format("the name \"{}\" {}", printable(name), cause);
  };
  if (name.empty()) return "the name is empty";
  if (!is_utf8(name)) return refuse("is not UTF-8");

  std::size_t characters = 0;
  for (std::size_t i = 0; i < name.size(); ++i) {
    const auto byte = static_cast<unsigned char>(name[i]);
    if (byte == '/' || byte == '+' || byte == '#') return refuse("holds one of / + #");
    const bool control = byte < 0x20 || byte == 0x7f ||
                         (byte == 0xc2 && static_cast<unsigned char>(name[i + 1]) < 0xa0);
    if (control) return refuse("holds a control character");
    if (byte >= 0xef && is_noncharacter(name.substr(i))) return refuse("holds a noncharacter");
    if ((byte & 0xc0) != 0x80) ++characters;
  }
  if (characters > kMaxNameCharacters) {
    return refuse(fmt::format("is longer than {} characters", kMaxNameCharacters));
  }
  return std::nullopt;
}

std::optional<std::string> check_text(std::string_view text, std::size_t most_characters) {
  if (!is_utf8(text)) return "is not UTF-8";
  const auto starts_character = [](unsigned char byte) { return (byte & 0xc0) != 0x80; };
  if (static_cast<std::size_t>(std::ranges::count_if(text, starts_character)) > most_characters) {
    return fmt::format("is longer than {} characters", most_characters);
  }
  return std::nullopt;
}

std::optional<std::string> check_text(const Inspection& inspection, const InspectionText& text) {
  if (text.value == &Inspection::coating && !inspection.coating.empty() &&
      inspection.finding != Finding::recoated) {
    return "goes only with the finding recoated";
  }
  return check_text(inspection.*text.value, text.most_characters);
}

std::optional<std::string> check_for_fault_code(double number) {
  if (number != -6999 && number != -7999 && number != -9999 && number != -99999) return {};
  return fmt::format("{} is a logger's code for no value", number);
}

std::optional<std::string> check_range(const Channel& channel, double value) {
  if (value >= channel.low && value <= channel.high) return std::nullopt;
  if (!std::isfinite(value)) return "is not a finite number";
  return fmt::format("{0} {1} is outside {2} to {3} {1}", value,
                     standard_unit(channel.units).symbol, channel.low, channel.high);
}

}  // namespace patina
