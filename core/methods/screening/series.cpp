#include "core/methods/screening/series.h"

#include <cmath>

#include "core/methods/numerics/statistics.h"
#include "core/methods/screening/codes.h"
#include "core/methods/screening/probe_screen.h"

namespace patina::screening {

std::vector<std::optional<Fault>> screen_series(std::span<const TimedValue> values) {
  std::vector<std::optional<Fault>> faults(values.size());
  ProbeScreen screen;
  std::size_t detour = 0;  // The first value that would be lost with it.
  double left_at = 0;      // The believed value before that.
  double believed = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const ProbeScreen::Step step = screen.add(values[i].time, values[i].value, false);
    if (step.go_back) {
      const Fault fault = values[detour].value < left_at ? Fault::dropout : Fault::wild;
      for (std::size_t j = detour; j < i; ++j) faults[j] = faults[j].value_or(fault);
      believed = left_at;
    }
    if (step.begin_detour) {
      detour = step.confirms ? i - 1 : i;
      left_at = believed;
    }
    if (step.confirms) faults[i - 1].reset();
    if (step.believed) {
      believed = values[i].value;
    } else {
      faults[i] = screen.log().doubts().back().fault;
    }
  }
  return faults;
}

double typical_size(std::span<const std::optional<double>> values) {
  std::vector<double> sizes;
  for (const std::optional<double>& value : values) {
    if (value && !looks_like_error_code(*value)) sizes.push_back(std::abs(*value));
  }
  return sizes.empty() ? 0 : median(sizes);
}

}  // namespace patina::screening
