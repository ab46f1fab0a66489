#pragma once

#include <array>
#include <span>

#include "core/report/chart.h"

namespace patina {

// Adds the 90 % and 50 % bands and the median, from the quantiles at Window::kLevels for each x.
void add_fan(Chart& chart, std::span<const double> x,
             std::span<const std::array<double, 5>> quantiles);

}  // namespace patina
