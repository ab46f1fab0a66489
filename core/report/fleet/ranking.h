#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/domain/notices.h"

namespace patina {

using FleetViews = std::vector<std::shared_ptr<const PlatformView>>;

// One panel's part of a PlatformView, which must outlive it.
struct PanelView {
  const PlatformView* platform = nullptr;
  std::vector<const Forecast*> forecasts;  // Most urgent first; never empty.

  const Forecast& foremost() const { return *forecasts.front(); }
};

// Most urgent first: failed (the latest first), warning, ok, learning; then by the median.
std::vector<PanelView> rank_panels(const FleetViews& fleet);
std::optional<PanelView> find_panel(const PlatformView& platform, std::string_view panel);

// How many days ahead to draw a window: all of it, but for a long thin tail. Empty if it has none.
std::optional<double> days_worth_drawing(const Forecast& forecast);

}  // namespace patina
