#pragma once

// Choosing among definitions by their counts at failure, without fooling oneself.

#include <span>
#include <vector>

#include "core/calibration/tuning/event_search.h"

namespace patina {

// One life's events under one definition.
struct Count {
  int all = 0;
  int late = 0;  // In the second half of the life.
};

struct LifeGroups {
  std::size_t platform = 0;  // Both are numbered from zero.
  std::size_t coating = 0;
};

struct Selection {
  std::size_t candidate = 0;
  EventChoice choice;
};

// `counts` is by candidate, then life. The first candidate is the one to beat.
Selection select_definition(std::span<const std::vector<Count>> counts,
                            std::span<const LifeGroups> lives);

}  // namespace patina
