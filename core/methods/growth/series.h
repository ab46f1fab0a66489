#pragma once

// A record of measured values, and the steps that remove what would mislead a fit.

#include <optional>
#include <span>
#include <vector>

namespace patina::growth {

struct Point {
  double time = 0;
  double value = 0;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(time, value);
  }
};

// The result is in time order, with the values of one time averaged.
std::vector<Point> one_for_each_time(std::vector<Point> points);
// Without values that lie far outside those on either side: lone ones, or in a dense record a few
// in a row.
std::vector<Point> without_spikes(std::span<const Point> points);
// What follows the last fall that is too large for noise, as after a repair; else all of them.
std::span<const Point> since_last_fall(std::span<const Point> points);

}  // namespace patina::growth
