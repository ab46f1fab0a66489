#pragma once

#include <string>
#include <string_view>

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
  // Throws a UsageError that begins with `setting` if there is no such zone.
  explicit Zone(const std::string& name, std::string_view setting = "--timezone");

  Instants instants(Time local);

 private:
  const date::time_zone* zone_ = nullptr;
  Duration offset_{};
  Time from_;  // The local times between these are known to have `offset_`.
  Time until_;
};

// Whether a time that parse_time() takes ends in Z or an offset, and so needs no zone.
bool has_offset(std::string_view time);

}  // namespace patina
