#include "core/engine/thickness/settings.h"

namespace patina {

void declare_keys(Keys& keys, ThicknessSettings& settings) {
  keys.add("thickness.limit", settings.limit, {1e-3, 1e4},
           "The renewal thickness: the smallest mean thickness that may remain, in mm.");
  keys.add("thickness.precision_mm", settings.precision, {1e-4, 1e4},
           "Report how many more readings would give the mean depth to within this, at 95 %.");
  keys.add("thickness.noise_mm", settings.noise, {1e-4, 10},
           "The smallest standard deviation assumed for repeated readings of one point.");
  keys.add("thickness.gauge_error", settings.gauge_error,
           "Correct for ultrasonic gauges reading a corroded plate as thicker than it is.");
  keys.add("thickness.gauge_scale", settings.gauge.scale, {0, 10},
           "The gauge's mean error at a depth of 1 mm, in mm.");
  keys.add("thickness.gauge_exponent", settings.gauge.exponent, {0, 2},
           "The power of depth with which the gauge's mean error grows.");
  keys.add("thickness.gauge_spread_mm", settings.gauge.spread, {0, 10},
           "The standard deviation of a whole survey's error after that correction.");
  keys.add("thickness.iterate", settings.iterate,
           "Use the paper's iterated form, which counts the readings more than once.");
}

}  // namespace patina
