#pragma once

#include <deque>
#include <optional>
#include <string>
#include <utility>

#include "core/base/time.h"
#include "core/report/chart.h"

namespace patina {

// A series of any length in bounded memory: the lowest and highest value of each stretch of time,
// with stretches that widen as it grows. Values come in time order.
class MinMaxSeries {
 public:
  static constexpr std::size_t kMostStretches = 1024;

  MinMaxSeries() = default;
  // A series with a span keeps only the last `span` of time.
  explicit MinMaxSeries(Duration span) : span_(span) {}

  // `after_gap` breaks the line before this value.
  void add(Time time, double value, bool after_gap = false);
  // Hands `other` the values after `time`, as far as they are still known apart.
  void move_after(Time time, MinMaxSeries& other);

  bool empty() const { return stretches_.empty(); }
  Chart::Series line(std::string label, Time from = kEarliestTime) const;
  Chart::Series points(std::string label, Time from = kEarliestTime) const;
  Chart::Series left_out(Time from = kEarliestTime) const;

 private:
  struct Point {
    Time time;
    double value = 0;
  };
  struct Stretch {
    Point low;
    Point high;
    bool after_gap = false;

    std::pair<Point, Point> in_order() const {
      return low.time <= high.time ? std::pair(low, high) : std::pair(high, low);
    }
  };

  void take(const Stretch& stretch);

  std::optional<Duration> span_;
  Duration width_ = kSecond;
  std::deque<Stretch> stretches_;
};

}  // namespace patina
