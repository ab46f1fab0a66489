#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "core/domain/channels.h"
#include "core/domain/input.h"

namespace patina {

// Something that came in and could not be used.
struct Reject {
  enum class Reason : std::uint8_t { malformed, bad_value, bad_name, bad_time, over_limit };
  static constexpr std::size_t kReasons = static_cast<std::size_t>(Reason::over_limit) + 1;

  Reason reason = Reason::malformed;
  std::string where;  // The topic, or "file.csv:12".
  std::string field;  // Empty when the whole message or row is at fault.
  std::string cause;
  std::string excerpt;  // The start of what came in, made printable().

  // "file.csv:12: rh: 400 % is outside 0 to 110 %".
  std::string message() const;
  bool operator==(const Reject&) const = default;
};
std::string_view name_of(Reject::Reason reason);

// Each check gives the cause if the value cannot be right.
std::optional<std::string> check_name(std::string_view name);
std::optional<std::string> check_text(std::string_view text, std::size_t most_characters);
std::optional<std::string> check_text(const Inspection& inspection, const InspectionText& text);
std::optional<std::string> check_range(const Channel& channel, double value);
// A fault code is sought in the number as it was sent, before a unit can disguise it.
std::optional<std::string> check_for_fault_code(double number);

}  // namespace patina
