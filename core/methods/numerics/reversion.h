#pragma once

#include <cmath>

namespace patina {

// The variance of a unit Ornstein–Uhlenbeck process's mean over x of its memories.
inline double variance_of_mean(double x) {
  return x < 1e-4 ? 1 - x / 3 : 2 * (x + std::expm1(-x)) / (x * x);
}

}  // namespace patina
