#pragma once

// The classic method (the paper's section 2.1): with α = 2 the inverse rate falls on a straight
// line, and failure is where that line reaches zero.

#include <optional>
#include <span>

#include "core/methods/growth/rates.h"
#include "core/methods/numerics/window.h"

namespace patina::growth {

// P(X / Y ≤ ratio) for independent normal X and Y, after Hinkley (1969). The paper's Equation 7 is
// meant to be its density.
double ratio_cdf(double ratio, double mean_x, double sd_x, double mean_y, double sd_y);

// The time of failure at each of Window::kLevels, which may lie before the last rate. Nothing if
// the inverse rate does not fall. Needs three rates.
std::optional<std::array<double, 5>> linear_failure_times(std::span<const Rate> rates);

}  // namespace patina::growth
