#pragma once

#include <string>

#include "core/base/time.h"

namespace date {
class time_zone;
}

namespace patina {

// A time zone of the system's database, or a fixed offset. It remembers its last answer, so each
// thread needs its own.
class Zone {
 public:
  // The instants at which clocks showed a time. They differ in the hour that is repeated.
  struct Instants {
    bool exist = true;  // False in the hour that is skipped.
    Time first;
    Time second;
  };

  explicit Zone(Duration offset = {}) : offset_(offset) {}
  explicit Zone(const std::string& name);  // Throws a UsageError if there is no such zone.

  Instants instants(Time local);

 private:
  const date::time_zone* zone_ = nullptr;
  Duration offset_{};
  Time from_;  // The local times between these are known to have `offset_`.
  Time until_;
};

}  // namespace patina
