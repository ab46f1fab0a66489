#pragma once

// These steps turn measured values into the positive rates that the method needs.

#include <span>
#include <vector>

#include "core/methods/growth/series.h"

namespace patina::growth {

struct Rate {
  double time = 0;
  double duration = 0;  // That it stands for.
  double value = 0;     // Positive.
};

struct Rates {
  std::vector<Rate> rates;
  double latest = 0;  // The value at the last time, smoothed where it is noisy.
  double latest_sd = 0;
  std::vector<Point> points;  // The values that the rates are of. Empty if rates were given.
  double noise = 0;           // Of those values.
};

// Where values always rise, these are their differences. Otherwise differences would be negative
// or mostly noise, so each rate is the slope over as many points as make it clear. A dense
// record of that kind is first averaged in blocks.
Rates rates_of_values(std::span<const Point> points);
// Likewise for values that are rates already: where some are not positive, runs are averaged.
Rates rates_as_given(std::span<const Point> points);

}  // namespace patina::growth
