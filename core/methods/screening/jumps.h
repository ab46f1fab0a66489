#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/methods/screening/sample.h"

namespace patina::screening {

// The sudden rises of a current since it was last on its floor. A scale that changes in mid-burst
// shows only later, and is then dated back to one of them.
class Jumps {
 public:
  struct Jump {
    Mark mark;
    double factor = 0;
    double lowest = 0;          // Of the values from it on.
    std::uint64_t returns = 0;  // How often the current has left `lowest` and come back to it.
    std::uint64_t values = 0;   // Since it, or since a fall undid it.
    bool from_floor = false;    // Its size then says little, since any wetting starts so.
    bool unexplained = false;   // The surface had not become wetter.

    template <class Visit>
    void fields(Visit& visit) {
      visit("mark", mark), visit("factor", factor), visit("lowest", lowest);
      visit("returns", returns), visit("values", values), visit("from_floor", from_floor);
      visit("unexplained", unexplained);
    }
  };

  void add(const CurrentSample& sample, double floor);  // A value above the floor.
  void clear() { jumps_.clear(); }

  // The jump at which the floor would have become `false_floor`, or null.
  const Jump* step_to(double false_floor, double floor) const;
  // Gives the place of a jump if this value ends a step in scale that began there.
  std::optional<Mark> undo(const CurrentSample& sample, double floor);
  std::optional<Time> newest() const;

  template <class Visit>
  void fields(Visit& visit) {
    visit("jumps", jumps_);
  }

 private:
  std::vector<Jump> jumps_;  // Oldest first.
};

// The true current moves too while a scale changes, but seldom by more than this factor.
inline constexpr double kMostMasking = 3;
// A step that is smaller does too little harm to be acted on without good evidence.
inline constexpr double kLeastHarmfulStep = 9;

// No burst is waited for longer than this.
inline constexpr Duration kLongestBurst = 7 * kDay;

// Whether neither number is more than `factor` times the other.
inline bool are_within(double factor, double first, double second) {
  return first <= factor * second && second <= factor * first;
}

}  // namespace patina::screening
