#pragma once

#include <algorithm>

namespace patina::growth {

// A straight-line fit by Welford's running sums, which stay exact far from the origin.
struct Regression {
  double count = 0;
  double mean_x = 0;
  double mean_y = 0;
  double xx = 0;  // Sums of products about the means.
  double xy = 0;
  double yy = 0;

  void add(double x, double y) {
    const double share = 1 / ++count;
    const double dx = x - mean_x;
    const double dy = y - mean_y;
    mean_x += dx * share;
    mean_y += dy * share;
    xx += dx * (x - mean_x);
    xy += dx * (y - mean_y);
    yy += dy * (y - mean_y);
  }

  double slope() const { return xx > 0 ? xy / xx : 0; }
  // These take any line through the means.
  double at(double x, double line_slope) const { return mean_y + line_slope * (x - mean_x); }
  double residual_squares(double line_slope) const {
    return std::max(yy + line_slope * (line_slope * xx - 2 * xy), 0.0);
  }
};

}  // namespace patina::growth
