#include "core/methods/plan/policy_cost.h"

#include <algorithm>
#include <span>
#include <utility>

#include "core/methods/numerics/window.h"

namespace patina::plan {
namespace {

using End = Cycle::End;

void sort_by_length(std::vector<Cycle>& cycles) {
  std::ranges::stable_sort(cycles, {},
                           [](const Cycle& cycle) { return std::pair(cycle.length, cycle.end); });
}

// The cost when each cycle that lasts for `interval` ends in work then.
PolicyCost cost_of_sorted(std::span<const Cycle> cycles, double interval, End last_end) {
  PolicyCost total{.cycles = static_cast<int>(cycles.size())};
  double weight = 1;
  for (std::size_t i = 0; i < cycles.size(); ++i) {
    const Cycle& cycle = cycles[i];
    const End end = cycle.length < interval ? cycle.end : End::work;
    const auto longer = static_cast<double>(cycles.size() - 1 - i);
    if (end == End::unseen && longer > 0) {
      weight += weight / longer;
      continue;
    }
    const bool failed = (end == End::unseen ? last_end : end) == End::failure;
    total.failures += end == End::failure ? 1 : 0;
    total.cost += weight * (failed ? cycle.cost_ratio : 1);
    total.time += weight * std::min(cycle.length, interval);
  }
  return total;
}

}  // namespace

void PolicyCost::operator+=(const PolicyCost& other) {
  cycles += other.cycles;
  failures += other.failures;
  cost += other.cost;
  time += other.time;
}

PolicyCost cost_of(std::vector<Cycle> cycles, End last_end) {
  sort_by_length(cycles);
  return cost_of_sorted(cycles, kNever, last_end);
}

// The cost falls between failures, so the best interval ends just before one, or with the record.
FixedInterval best_fixed_interval(std::vector<Cycle> lives) {
  sort_by_length(lives);
  FixedInterval best;
  for (const Cycle& life : lives) {
    if (life.length <= 0 || (life.end != End::failure && &life != &lives.back())) continue;
    const PolicyCost cost = cost_of_sorted(lives, life.length, End::work);
    if (best.interval == 0 || cost.rate() < best.cost.rate()) best = {life.length, cost};
  }
  return best;
}

}  // namespace patina::plan
