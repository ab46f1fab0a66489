#pragma once

#include <cstdint>

#include "core/base/time.h"

namespace patina {

// What the births and deaths of a platform's publisher say about its silence. It decides only
// whether the platform is stale, and never a forecast.
struct Presence {
  enum class State : std::uint8_t {
    unknown,
    holding,  // The publisher is connected, and is silent while nothing changes.
    dead,
  };

  State state = State::unknown;
  Time last_reading;  // Before a death. A later reading shows that the platform lives again.

  bool operator==(const Presence&) const = default;
};

}  // namespace patina
