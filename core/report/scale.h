#pragma once

#include <limits>
#include <string>
#include <vector>

#include "core/report/chart.h"

namespace patina {

struct Tick {
  double place = 0;
  std::string label;
  std::string context;  // A second line, where it changes: the year under a month.
};

// Places values along an axis, from 0 at its start to 1 at its end.
class Scale {
 public:
  // The values that an axis must reach. Those that it cannot show are passed over.
  class Extent {
   public:
    explicit Extent(const Chart::Axis& axis) : axis_(axis) {}

    void include(double value);
    bool empty() const { return low_ > high_; }

   private:
    friend Scale;

    Chart::Axis axis_;
    double low_ = std::numeric_limits<double>::infinity();
    double high_ = -std::numeric_limits<double>::infinity();
  };

  // `margin` is the share of the extent to leave free at each end, except below a floor of zero.
  Scale(const Extent& extent, double margin);

  // NaN for what cannot be shown: what is not finite, or not positive on a log axis.
  double place(double value) const;
  // Few enough for their labels to fit across a phone.
  std::vector<Tick> ticks() const;
  // For a script to place values alike: "linear 0 100", "time 0 86400" or "log -1 2", in decades.
  std::string describe() const;

 private:
  Chart::Axis::Scale kind_;
  double low_;  // As logarithms on a log axis.
  double high_;
};

}  // namespace patina
