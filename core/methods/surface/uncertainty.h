#pragma once

#include <vector>

#include "core/methods/surface/estimator.h"

namespace patina::surface {

struct Uncertainty {
  Model standard_errors;
  // Independent shifts of one standard deviation in the decay and β, with the kernel's shape held.
  std::vector<std::vector<double>> rate_errors;
};

// From the information at the estimator's maximum.
Uncertainty uncertainty_of(const Estimator& estimator);

}  // namespace patina::surface
