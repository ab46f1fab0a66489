#pragma once

#include <array>
#include <span>
#include <vector>

#include "core/methods/hawkes/process.h"

namespace patina::hawkes {

// The likelihood of independent series of one process, exact and in O(n). The paper's midpoint
// rule is not needed, because the exponential kernel's sum obeys a recursion.
class Likelihood {
 public:
  struct Value {
    double log_likelihood = 0;
    std::array<double, 3> gradient{};  // By μ, ω and β.
  };

  using Information = std::array<double, 9>;  // Minus the second derivatives, 3 × 3.

  Likelihood(std::span<const Series> series, const DailyProfile& daily);

  Value at(const Parameters& parameters) const;
  Information information(const Parameters& parameters) const;
  // Very nearly the best μ and ω for this β, and the log-likelihood there.
  std::pair<Parameters, double> profile(double beta) const;
  // The integral of λ from each distinct time of a series to the next.
  std::vector<double> rescaled_gaps(const Parameters& parameters) const;

 private:
  // The events that share one time.
  struct Instant {
    double gap = 0;  // Since the one before, or the start.
    double count = 0;
    double marks = 0;
    double daily = 0;
    double daily_over_gap = 0;
  };
  struct Run {
    std::vector<Instant> instants;
    double tail = 0;  // From the last instant to the end.
    double marks = 0;
  };

  std::vector<Run> runs_;
  std::ptrdiff_t instants_ = 0;
  double events_ = 0;
  double exposure_ = 0;  // The integral of the daily profile over every series.
};

}  // namespace patina::hawkes
