#pragma once

// Small parts that the weather and the panels share.

#include <cmath>

#include "core/base/random.h"
#include "core/base/time.h"

namespace patina::simulator {

inline constexpr Duration kStep = 5 * kMinute;  // Readings in between are interpolated.
inline constexpr double kStepHours = to_hours(kStep);

// One step of a first-order lag.
inline void relax(double& value, double target, double tau_h) {
  value += (target - value) * (1 - std::exp(-kStepHours / tau_h));
}

// A factor whose median is one.
inline double scatter(Random& random, double sd) {
  return std::exp(sd * random.normal());
}

// A standard normal that forgets its past in `memory_h` (an Ornstein-Uhlenbeck process).
class Wander {
 public:
  Wander(Random& random, double memory_h)
      : kept_(std::exp(-kStepHours / memory_h)),
        fresh_(std::sqrt(1 - kept_ * kept_)),
        value_(random.normal()) {}

  double step(Random& random) { return value_ = kept_ * value_ + fresh_ * random.normal(); }

 private:
  double kept_;
  double fresh_;
  double value_;
};

}  // namespace patina::simulator
