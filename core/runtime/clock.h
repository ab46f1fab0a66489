#pragma once

#include <chrono>

#include "core/base/time.h"

namespace patina {

inline Time wall_clock() {
  return std::chrono::floor<Duration>(std::chrono::system_clock::now());
}

// A gateway with no battery boots in 1970, or on the day that its system was built. No clock that
// reads earlier than this program was written can be right.
constexpr bool is_set(Time clock) {
  return clock >= std::chrono::sys_days(std::chrono::year(2026) / 1 / 1);
}

}  // namespace patina
