#pragma once

#include <span>

#include "core/domain/forecast.h"
#include "core/report/html.h"
#include "core/report/scale.h"

namespace patina {

// One time axis for many failure windows. It spans most of them, so that a far one does not squeeze
// the rest; what runs off an end gets an arrow.
class WindowStrip {
 public:
  explicit WindowStrip(std::span<const Forecast* const> forecasts);

  Html axis() const;
  Html window(const Forecast& forecast) const;
  static Html key();

 private:
  double percent(Time time) const;
  Html bars(const Forecast& forecast) const;

  Scale scale_;
  std::vector<Tick> ticks_;
};

}  // namespace patina
