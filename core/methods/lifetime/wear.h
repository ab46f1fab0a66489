#pragma once

#include <array>

#include "core/methods/lifetime/outlook.h"

namespace patina::lifetime {

// A panel's clocks at one moment, along paths of exposure that run from mild to harsh. All clocks
// follow the same path, since wet and salty weather drives them together.
class Wear {
 public:
  static constexpr std::size_t kPaths = 7;

  // Only the `needed` clocks may have exponents later.
  Wear(const PerClock<Pace>& paces, const Outlooks& outlooks, double days_ahead,
       const PerClock<bool>& needed);

  double log_median(const PerClock<double>& exponents) const;
  // The probability that the threshold has not been reached.
  double survival(const PerClock<double>& exponents, const Threshold& threshold) const;

 private:
  std::array<PerClock<double>, kPaths> logs_{};
};

}  // namespace patina::lifetime
