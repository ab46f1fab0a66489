#pragma once

#include <cstddef>

#include "core/base/random.h"
#include "core/methods/hawkes/process.h"

namespace patina::hawkes {

struct SimulateOptions {
  double until = 0;
  std::size_t max_events = 100'000;  // What stops a supercritical process.
  double spacing = 0;                // No event follows another sooner than this.
};

// Continues `history` from its end, by Ogata's thinning. The result ends at `until`, or at its last
// event if max_events came first.
//
// Marks have the mean and variance of the history's, as in the paper's Equation 4, but are gamma
// distributed: a normal mark can be negative, and the rate with it.
Series simulate(const Process& process, const Series& history, const SimulateOptions& options,
                Random& random);

}  // namespace patina::hawkes
