#pragma once

#include <array>
#include <cstdint>

#include "core/methods/lifetime/outlook.h"

namespace patina::lifetime {

// A panel's clocks at one moment, along paths of exposure that run from mild to harsh. All clocks
// follow the same path, since wet and salty weather drives them together.
class Wear {
 public:
  static constexpr std::size_t kPaths = 7;

  // A typical future has the median exposure on every path, so that only the past is in doubt.
  enum class Future : std::uint8_t { uncertain, typical };

  // Only the `needed` clocks may have exponents later.
  Wear(const PerClock<Pace>& paces, const Outlooks& outlooks, double days_ahead,
       const PerClock<bool>& needed, Future future = Future::uncertain);

  double log_median(const PerClock<double>& exponents) const;
  // The probability that the threshold has not been reached.
  double survival(const PerClock<double>& exponents, const Threshold& threshold) const;

 private:
  std::array<PerClock<double>, kPaths> logs_{};
};

}  // namespace patina::lifetime
