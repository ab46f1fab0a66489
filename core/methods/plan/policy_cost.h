#pragma once

// What a way of timing the work cost on lives that were watched.

#include <cstdint>
#include <vector>

namespace patina::plan {

// One life, from the coating to whatever came first.
struct Cycle {
  enum class End : std::uint8_t { failure, work, unseen };

  double length = 0;
  End end = End::unseen;  // A cycle's end is unseen if the record stopped before it.
  double cost_ratio = 1;
};

// These are totals, in which planned work costs 1, so those of several groups add up.
struct PolicyCost {
  int cycles = 0;
  int failures = 0;  // Only those that were seen.
  double cost = 0;
  double time = 0;

  double rate() const { return cost / time; }
  void operator+=(const PolicyCost& other);
};

// A cycle with an unseen end counts as the longer cycles do, as in Kaplan and Meier's estimate. If
// there is none longer, it ends in `last_end` where its record does.
PolicyCost cost_of(std::vector<Cycle> cycles, Cycle::End last_end);

// The cost of the cheapest fixed interval, chosen with hindsight, for lives that had no work.
struct FixedInterval {
  double interval = 0;
  PolicyCost cost;
};
FixedInterval best_fixed_interval(std::vector<Cycle> lives);

}  // namespace patina::plan
