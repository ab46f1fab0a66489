#include "core/formats/payloads/no_value.h"

#include <algorithm>
#include <array>
#include <string>

#include "core/base/text.h"
#include "core/formats/table/cells.h"

namespace patina::payloads {

bool is_no_value(std::string_view word) {
  // Home Assistant sends the first two, and openHAB "UNDEF". The rest come from scripts.
  static constexpr auto kWords = std::to_array<std::string_view>(
      {"unavailable", "unknown", "undef", "undefined", "nil", "offline"});
  const std::string lower = to_lower(trim(word));
  // NaN is a failed measurement, so unlike in a table it is rejected and counted.
  if (lower.ends_with("nan")) return false;
  return is_missing(lower) || std::ranges::count(kWords, lower) > 0;
}

}  // namespace patina::payloads
