#pragma once

#include <span>
#include <string>

namespace patina::thickness {

// An ultrasonic gauge reads a rough plate as thicker than it is. A survey whose mean gauged depth
// is d mm falls short of the true one by scale·d^exponent, give or take `spread`.
//
// Woloszyk and Garbatov give their curves only as a figure. The defaults are a fit to the
// corrections in their Table 2, and the spread is what that leaves on their Table 1.
struct GaugeError {
  double scale = 0.289;
  double exponent = 0.462;
  double spread = 0.13;  // Common to a survey's readings, so more of them do not shrink it.

  double corrected(double depth) const;
  // The derivative of corrected(): how much the correction widens differences in depth.
  double stretch(double depth) const;
};

// The depths that one point shows when gauged from each side of the plate.
struct TwoSided {
  double first = 0;
  double second = 0;
};

struct GaugeFit {
  bool usable = false;
  std::string reason;
  double scale = 0;
  double exponent = 0;
};

// As in the paper, a point's error is the difference between its two sides. Where the points span
// too narrow a range of depths to show an exponent, the default one is kept.
GaugeFit fit_gauge_error(std::span<const TwoSided> points);

}  // namespace patina::thickness
