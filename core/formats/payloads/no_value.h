#pragma once

#include <string_view>

namespace patina::payloads {

// Whether this is what a publisher sends for a sensor that has no value, such as "unavailable".
bool is_no_value(std::string_view word);

}  // namespace patina::payloads
