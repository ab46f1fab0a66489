#pragma once

// The marked Hawkes process of Repasky et al., Equation 5, in any unit of time:
//
//   λ(t) = μ·d(t) + ω·Σ mᵢ·β·exp(−β·(t − tᵢ)),   over tᵢ < t,
//
// where d is the daily profile. Since d has a mean of one, μ (the paper's α) is a plain rate.

#include <vector>

#include "core/methods/hawkes/daily_profile.h"

namespace patina::hawkes {

struct Parameters {
  double mu = 1;
  double omega = 0;
  double beta = 1;
};

struct Process {
  Parameters parameters;
  DailyProfile daily;
  double mean_mark = 1;

  // How many events each one sets off directly. From one upwards the rate grows without bound.
  double branching_ratio() const { return parameters.omega * mean_mark; }
};

// All the events of [start, end], in order. Those that share a time do not excite each other.
struct Series {
  double start = 0;
  double end = 0;
  std::vector<double> times;
  std::vector<double> marks;  // One for each time, and positive.
};

}  // namespace patina::hawkes
