#pragma once

#include <cstdint>
#include <optional>

#include "core/methods/screening/sample.h"

namespace patina::screening {

// Watches when one channel's values come, and whether they change. It leaves nothing out.
class Cadence {
 public:
  // Values that came all but at once, as a backlog does when each is dated on arrival.
  struct Crowd {
    Time from;
    std::uint64_t count = 0;

    template <class Visit>
    void fields(Visit& visit) {
      visit("from", from), visit("count", count);
    }
  };

  void add(Duration max_gap, Time time, double value) {
    step_ = time - last_.value_or(time);
    long_steps_ = step_ > max_gap ? long_steps_ + 1 : 0;
    if (!last_ || step_ > kCrowdedStep) {
      if (crowded()) closed_ = open_;
      open_ = {time, 0};
    }
    ++open_.count;
    last_ = time;
    repeats_.add(time, value);
  }

  std::optional<Time> last_time() const { return last_; }
  const Repeats& repeats() const { return repeats_; }
  std::optional<Crowd> crowd() const;  // The latest.
  // The time between the last two values, if they keep coming more than max_gap apart.
  std::optional<Duration> sparse_step() const;

  template <class Visit>
  void fields(Visit& visit) {
    visit("last", last_), visit("step", step_), visit("long_steps", long_steps_);
    visit("repeats", repeats_), visit("open", open_), visit("closed", closed_);
  }

 private:
  static constexpr Duration kCrowdedStep = Duration(250);
  static constexpr std::uint64_t kSmallestCrowd = 5;
  static constexpr Duration kLongestCrowd = 10 * kMinute;  // A longer one is a fast logger.
  static constexpr std::uint64_t kStepsOfSparse = 2;       // One long step is an outage.

  bool crowded() const {
    return open_.count >= kSmallestCrowd && last_ < open_.from + kLongestCrowd;
  }

  std::optional<Time> last_;
  Duration step_{};
  std::uint64_t long_steps_ = 0;
  Repeats repeats_;
  Crowd open_;
  std::optional<Crowd> closed_;
};

}  // namespace patina::screening
