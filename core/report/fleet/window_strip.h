#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "core/domain/forecast.h"
#include "core/domain/plan.h"
#include "core/report/html.h"
#include "core/report/scale.h"

namespace patina {

// A failure window, as it is drawn.
struct DatedWindow {
  Time as_of;
  std::array<std::optional<Time>, 5> quantiles;  // Those beyond the horizon are empty.
  bool calibrated = false;
  std::optional<Time> due;

  // How many days ahead to draw it: all of it, but for a long thin tail. Empty if it never opens.
  std::optional<double> days_worth_drawing() const;
};
DatedWindow dated_window(const Forecast& forecast);
DatedWindow dated_window(const Plan& plan);

// One time axis for many failure windows. It spans most of them, so that a far one does not squeeze
// the rest; what runs off an end gets an arrow.
class WindowStrip {
 public:
  WindowStrip(std::span<const DatedWindow> windows, Time now);

  Html axis() const;
  Html window(const DatedWindow& window) const;
  static Html key();

 private:
  double percent(Time time) const;
  Html bars(const DatedWindow& window) const;

  Scale scale_;
  std::vector<Tick> ticks_;
  Time now_;
};

}  // namespace patina
