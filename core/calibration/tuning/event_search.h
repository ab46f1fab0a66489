#pragma once

// The grid search for the event definitions whose count at failure varies least (Repasky, Yuchi,
// Friedersdorf and Xie, section 3.1).

#include <array>
#include <span>
#include <string>

#include "core/calibration/tuning/recording.h"
#include "core/engine/extraction/settings.h"

namespace patina {

// A coating that was watched from new until it failed.
struct FailedLife {
  const Recording* recording = nullptr;  // Lives that share one share a platform.
  std::string panel;
  std::string coating;
  Time from;
  Time failed_at;
};

// Variation is the coefficient of variation of the count at failure, within coatings.
struct EventChoice {
  bool changed = false;
  int candidates = 0;      // Zero if there was too little to search on.
  double given_cv = 0;     // With the definition that was passed in.
  double best_cv = 0;      // The least on the grid, which flatters it.
  double held_out_cv = 0;  // Of searching, on platforms that the search did not see.
  std::string reason;      // Why the definition was changed or kept.
};

struct EventSearch {
  ExtractionSettings settings;
  std::array<EventChoice, 3> choices;  // By EventType.
};

// A given definition is kept unless searching clearly beats it on held-out platforms.
EventSearch search_event_definitions(std::span<const FailedLife> lives,
                                     const ExtractionSettings& given, Duration max_gap);

}  // namespace patina
