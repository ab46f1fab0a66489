#pragma once

#include <chrono>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "core/domain/notices.h"

namespace patina {

// Keeps to mqtt.forecast_interval. Each forecast, plan, status and exposure is held back until the
// interval has passed since it was last let through, unless its change is urgent (see urgency.h).
//
// It remembers what one connection has been given, so each new connection gets a new one. It reads
// no clock, and only one thread may use it.
class Pacer {
 public:
  using Instant = std::chrono::steady_clock::time_point;
  using View = std::shared_ptr<const PlatformView>;

  explicit Pacer(Duration interval) : interval_(interval) {}

  // Gives the view to publish: `newest`, with each part that must wait left as it was last time.
  View pace(View newest, Instant now);
  // The platforms that have a part whose wait is over. Give each one's newest view to pace().
  std::vector<std::string> take_due(Instant now);
  Duration time_until_due(Instant now) const;  // It is very long if nothing is held back.
  // After a reload, the next change of each part goes through at once, so that its effect shows.
  void restart(Duration interval);

 private:
  struct Paced {
    View view;                               // As it was let through.
    std::map<std::string, Instant> sent_at;  // By part.
    std::optional<Instant> due;
  };

  template <class Part>
  void pace_part(Paced& paced, const std::string& key, const Part* sent, Part& part, Instant now);

  Duration interval_;
  std::map<std::string, Paced> platforms_;
  std::set<std::pair<Instant, std::string>> due_;
};

}  // namespace patina
