#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/domain/input.h"
#include "core/engine/extraction/settings.h"
#include "core/methods/events/trace.h"

namespace patina {

// A platform's readings by channel, at 16 bytes a value, for work that goes over them many times.
struct Recording {
  std::vector<Sample> rh;
  std::vector<Sample> temperature;
  std::vector<Sample> conductance;
  std::map<std::string, std::vector<Sample>> currents;

  // Readings come in time order. Of a channel's values at one time, the first is kept.
  void add(const Reading& reading);
  // A panel's current as events see it. Empty if there is no such panel.
  std::vector<Sample> magnitudes(const std::string& panel,
                                 const ExtractionSettings& settings) const;
};

}  // namespace patina
