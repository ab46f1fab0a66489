#include "core/methods/events/peaks.h"

#include <algorithm>

namespace patina {

// The interpolated quantile q of n values lies at rank q·(n - 1), counted from zero. The peak is
// one of them, so it is above the quantile just if its own rank is higher: nothing needs sorting.
bool PeakFinder::stands_out(const PeakOptions& options, std::span<const Sample> past, Sample peak) {
  constexpr double kRounding = 1e-9;  // A rank that should be whole must not fall just short.
  const auto window = between(past, peak.time - options.window, peak.time);
  const auto rank = std::ranges::count_if(
      window, [&peak](const Sample& sample) { return sample.value < peak.value; });
  const auto highest_rank = static_cast<double>(window.size()) - 1;
  return rank > 0 && static_cast<double>(rank) > options.quantile * highest_rank + kRounding;
}

}  // namespace patina
