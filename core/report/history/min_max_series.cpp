#include "core/report/history/min_max_series.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace patina {

void MinMaxSeries::add(Time time, double value, bool after_gap) {
  take({{time, value}, {time, value}, after_gap});
  while (span_ && time - stretches_.front().low.time > *span_ + width_) stretches_.pop_front();
  while (stretches_.size() > kMostStretches) {
    width_ *= 2;
    for (const Stretch& stretch : std::exchange(stretches_, {})) take(stretch);
  }
}

void MinMaxSeries::move_after(Time time, MinMaxSeries& other) {
  std::vector<Point> moved;  // The newest first.
  while (!stretches_.empty()) {
    Stretch& last = stretches_.back();
    const auto [first, second] = last.in_order();
    if (second.time <= time) break;
    moved.push_back(second);
    if (first.time <= time) {
      last.low = last.high = first;
      break;
    }
    if (first.time != second.time) moved.push_back(first);
    stretches_.pop_back();
  }
  std::ranges::reverse(moved);
  for (const Point& point : moved) other.add(point.time, point.value);
}

void MinMaxSeries::take(const Stretch& stretch) {
  const auto number = [this](const Stretch& of) { return (of.low.time - kEarliestTime) / width_; };
  if (stretches_.empty() || number(stretch) != number(stretches_.back())) {
    stretches_.push_back(stretch);
    return;
  }
  Stretch& last = stretches_.back();
  if (stretch.low.value < last.low.value) last.low = stretch.low;
  if (stretch.high.value >= last.high.value) last.high = stretch.high;
}

Chart::Series MinMaxSeries::line(std::string label, Time from) const {
  Chart::Series series{std::move(label)};
  const auto append = [&series, from](Time time, double value) {
    if (time < from) return;
    series.x.push_back(on_time_axis(time));
    series.y.push_back(value);
  };
  for (const Stretch& stretch : stretches_) {
    const auto [first, second] = stretch.in_order();
    if (stretch.after_gap) append(first.time, std::nan(""));
    append(first.time, first.value);
    if (second.time != first.time) append(second.time, second.value);
  }
  return series;
}

Chart::Series MinMaxSeries::points(std::string label, Time from) const {
  Chart::Series series = line(std::move(label), from);
  series.style = Chart::Series::Style::points;
  return series;
}

Chart::Series MinMaxSeries::left_out(Time from) const {
  Chart::Series series = line("Left out", from);
  series.style = Chart::Series::Style::left_out;
  return series;
}

}  // namespace patina
