#pragma once

// Finds the drying tail that ends each wet cycle of the current, and its time constant (Repasky,
// Yuchi, Friedersdorf and Xie, section 2.2.2). It goes by the shape of the current alone: every
// level is relative, and the time of day plays no part.

#include <optional>
#include <span>
#include <vector>

#include "core/methods/events/trace.h"

namespace patina {

struct TailOptions {
  double min_drop = 0.5;  // The share of its peak that the current must lose.
  double min_r_squared = 0.95;

  bool operator==(const TailOptions&) const = default;
};

struct DryingTail {
  Time time;
  double tau_h = 0;
};

// Looks back over the last day four times a day, which costs far less than following every reading.
//
// A cycle may hold several falls, such as those between salt sprays. They dry in other air than the
// last, and share its luck, so only the longest fall of a cycle counts.
class TailFinder {
 public:
  static constexpr Duration kEvery = 6 * kHour;
  static constexpr Duration kLookBack = kDay;
  static constexpr Duration kCycle = 18 * kHour;  // Falls that end closer than this are rivals.

  // `past` ends with the newest reading, taken at `now`, and reaches back kLookBack if it can.
  std::optional<DryingTail> add(const TailOptions& options, std::span<const Sample> past,
                                Time now) {
    if (now < next_look_) return std::nullopt;
    return look_back(options, past, now);
  }

  // How far before the previous reading lie the readings that add() depends on.
  static Duration reach();

  template <class Archive>
  void serialize(Archive& archive) {
    archive(last_look_, next_look_, competing_);
  }

 private:
  struct CompetingFall {
    Time from;
    Time to;

    template <class Archive>
    void serialize(Archive& archive) {
      archive(from, to);
    }
  };

  std::optional<DryingTail> look_back(const TailOptions& options, std::span<const Sample> past,
                                      Time now);

  Time last_look_ = kEarliestTime;
  Time next_look_ = kEarliestTime;
  std::vector<CompetingFall> competing_;  // The longest new fall of each recent look.
};

}  // namespace patina
