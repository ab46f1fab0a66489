#pragma once

#include <span>

#include "core/methods/lifetime/life.h"
#include "core/methods/lifetime/model.h"

namespace patina::lifetime {

struct PaceSummary {
  Pace pace{.rate = 0};
  double share_running = 0;  // Of the lives, those in which the clock was seen to run.
  double variation = 0;      // The standard deviation of the lives' log mean rates.
};

// By moments. Only what came before each failure counts, since the current changes after it.
PaceSummary fit_pace(Clock clock, std::span<const Life> lives);

}  // namespace patina::lifetime
