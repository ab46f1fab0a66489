#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/base/time.h"

namespace patina {

struct PanelValue {
  std::string panel;
  double value = 0;
  bool operator==(const PanelValue&) const = default;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(panel, value);
  }
};

// What a platform's sensors read at one time. Each field but the time has its row in channels.h.
// The values of a channel that is by panel come in any order, with each panel at most once.
struct Reading {
  Time time;
  std::optional<double> rh;
  std::optional<double> temperature;
  std::optional<double> conductance;
  std::vector<PanelValue> zra;
  std::vector<PanelValue> free_corrosion;
  std::optional<double> air_temperature;  // Given where `temperature` is the surface's.
  // The values were not measured now: their publisher reports only changes, and has reported none.
  // Once the readings of one time have been merged, this is true if it was of any of them.
  bool held = false;

  bool empty() const;
  bool operator==(const Reading&) const = default;
};

}  // namespace patina
