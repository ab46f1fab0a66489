#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/base/keys.h"
#include "core/domain/panel_context.h"
#include "core/engine/coating/model.h"
#include "core/engine/coating/settings.h"
#include "core/engine/extraction/settings.h"
#include "core/engine/growth/settings.h"
#include "core/engine/metal_loss/settings.h"
#include "core/engine/plan/settings.h"
#include "core/engine/surface/settings.h"
#include "core/engine/thickness/settings.h"

namespace patina {

struct EngineSettings {
  Profile profile = Profile::outdoor;
  ForecastSettings forecast;
  Duration lead_time = 30 * kDay;  // A calibrated window that opens this soon is a warning.
  ExtractionSettings extraction;
  CoatingSettings coating;
  MetalLossSettings metal_loss;
  GrowthSettings growth;
  ThicknessSettings thickness;
  SurfaceSettings surface;
  PlanSettings plan;
};

EngineSettings default_settings(Profile profile);
void declare_keys(Keys& keys, EngineSettings& settings);
void validate(const EngineSettings& settings);

// Everything besides the inputs that a forecast depends on.
struct Setup {
  EngineSettings settings;
  CoatingModel model;
  std::vector<PanelEntry> panels;  // Sorted by platform, then panel.

  static Setup built_in(Profile profile);

  PanelContext context(const std::string& platform, const std::string& panel) const;
  // Equal for two setups only if they fold this platform's inputs alike.
  std::uint64_t fingerprint(const std::string& platform) const;
};

}  // namespace patina
