#pragma once

#include <cstdint>
#include <vector>

#include "core/methods/numerics/window.h"
#include "core/methods/surface/fit.h"

namespace patina::surface {

struct PassageOptions {
  double limit = 0;
  double horizon = 0;  // In the scans' unit of time.
  std::uint64_t seed = 0;
};

// A Passage says when and where a cell first reaches the limit (Section 6).
struct Passage {
  Window window;  // From the newest scan.
  // The map gives each cell's probability of being the first, within the horizon.
  std::vector<double> map;
  int runs = 0;
  // Short of the horizon, if runs that never reached the limit used up the work allowed.
  double simulated_until = 0;
};

// Carries the newest scan forward under its covariates. Unlike the paper, each run draws its own
// decay and β, and a crossing is timed between two scans by interpolation. For a usable fit.
Passage first_passage(const Fit& fit, const PassageOptions& options);

}  // namespace patina::surface
