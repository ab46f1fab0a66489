#pragma once

#include <span>
#include <string>
#include <utility>
#include <vector>

#include "core/report/chart.h"

namespace patina {

// Where a method's own times lie on a chart.
struct Timeline {
  static Timeline of_numbers(std::string label, double per_unit = 1) {
    return {{.label = std::move(label)}, 0, per_unit};
  }
  static Timeline of_days_since(Time origin) {
    return {{.label = "Time (UTC)", .scale = Chart::Axis::Scale::time},
            on_time_axis(origin),
            to_seconds(kDay)};
  }

  double at(double time) const { return zero + per_unit * time; }
  std::vector<double> at(std::span<const double> times, double after = 0) const {
    std::vector<double> places;
    for (const double time : times) places.push_back(at(after + time));
    return places;
  }

  Chart::Axis axis;
  double zero = 0;
  double per_unit = 1;
};

}  // namespace patina
