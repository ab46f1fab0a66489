#pragma once

// What a chart shows, with nothing of how it is drawn. A point that is not finite breaks a line.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/base/time.h"

namespace patina {

struct Chart {
  struct Axis {
    // Values on a time axis are Unix seconds.
    enum class Scale : std::uint8_t { linear, log, time };

    std::string label;  // With its unit: "Current (µA)".
    Scale scale = Scale::linear;
    // Where the axis ends, if not with the data. What lies beyond is cut off.
    std::optional<double> low;
    std::optional<double> high;
  };
  struct Series {
    enum class Style : std::uint8_t {
      line,
      points,
      faint_line,  // For context.
      left_out,    // Values that are not believed. They set no scale, and may sit on its edge.
    };

    std::string label;
    Style style = Style::line;
    std::vector<double> x;
    std::vector<double> y;
  };
  // An infinite `high` runs to the top of the chart.
  struct Band {
    std::string label;
    std::vector<double> x;
    std::vector<double> low;
    std::vector<double> high;
  };
  // A straight line across the chart: a limit, a threshold, a moment.
  struct Rule {
    std::string label;
    double at = 0;
  };
  // Cells centred on each pair of x and y, row by row. NaN is a cell with no value.
  struct Map {
    std::string label;
    std::vector<double> x;
    std::vector<double> y;
    std::vector<double> values;
  };

  std::string title;
  std::string caption;
  Axis x;
  Axis y;
  std::vector<Band> bands;  // Widest first.
  std::vector<Series> series;
  std::vector<Rule> x_rules;
  std::vector<Rule> y_rules;
  Map map;
};

constexpr double on_time_axis(Time time) {
  return to_seconds(time.time_since_epoch());
}

}  // namespace patina
