#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "core/methods/lifetime/clocks.h"
#include "core/methods/numerics/window.h"

namespace patina::lifetime {

// One coating on one panel, as far as it was watched.
struct Life {
  std::size_t platform = 0;  // Lives that share one share their weather and their luck.
  std::string coating;
  std::vector<Usage> path;  // By age, from when it was first heard. Not empty.
  // The ages between which it failed. They are equal if the moment is known.
  double sound_until = 0;
  double failed_by = kNever;

  bool failed() const { return failed_by < kNever; }
  double first_heard() const { return path.front()[age].amount; }
  double last_heard() const { return path.back()[age].amount; }
  // Interpolated along the path. Beyond it, only age goes on.
  Usage at(double days_old) const;
};

}  // namespace patina::lifetime
