#pragma once

#include <optional>
#include <string>

#include "core/base/time.h"

namespace patina {

// What the user has said about a panel. Failure times are kept apart, so forecasts cannot see them.
struct PanelEntry {
  std::string platform;
  std::string panel;
  std::string coating;  // Empty when unknown.
  std::optional<Time> coated_at;
  // Each overrides the configuration's limit for its kind.
  std::optional<double> metal_loss_limit;
  std::optional<double> growth_limit;
  std::optional<double> thickness_limit;
  std::optional<double> surface_limit;

  bool operator==(const PanelEntry&) const = default;
};

}  // namespace patina
