#pragma once

#include <optional>

#include "core/base/keys.h"
#include "core/domain/panel_context.h"
#include "core/methods/thickness/gauge_error.h"

namespace patina {

// Lengths are in mm.
struct ThicknessSettings {
  std::optional<double> limit;  // The renewal thickness: the least mean that may remain.
  std::optional<double> precision;
  double noise = 0.02;
  bool gauge_error = true;
  thickness::GaugeError gauge;
  bool iterate = false;
};

void declare_keys(Keys& keys, ThicknessSettings& settings);

}  // namespace patina
