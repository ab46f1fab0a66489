#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/domain/notices.h"
#include "core/domain/standing.h"

namespace patina {

using FleetViews = std::vector<std::shared_ptr<const PlatformView>>;

// One panel's part of a PlatformView, which must outlive it.
struct PanelView {
  const PlatformView* platform = nullptr;
  std::vector<const Forecast*> forecasts;  // Most urgent first; never empty.

  const Forecast& foremost() const { return *forecasts.front(); }
  Standing standing() const { return standing_of(foremost()); }
};

std::optional<PanelView> find_panel(const PlatformView& platform, std::string_view panel);

}  // namespace patina
