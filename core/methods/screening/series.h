#pragma once

// The screens for values that are all at hand, as in a table.

#include <optional>
#include <span>
#include <vector>

#include "core/methods/screening/doubt.h"

namespace patina::screening {

struct TimedValue {
  Time time;
  double value = 0;
};

// What a ProbeScreen has left out of a cumulative measure by its end. The values come in time
// order, and the result has a place for each.
std::vector<std::optional<Fault>> screen_series(std::span<const TimedValue> values);

// The median size of the values that look like no error code, or zero if there are none.
double typical_size(std::span<const std::optional<double>> values);

}  // namespace patina::screening
