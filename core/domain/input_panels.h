#pragma once

#include <string_view>
#include <variant>

#include "core/domain/channels.h"
#include "core/domain/input.h"

namespace patina {

// Calls `visit` with each panel that the input names, perhaps more than once.
template <class Visit>
void for_each_panel(const Input& input, const Visit& visit) {
  const auto visit_named = [&visit](std::string_view panel) {
    if (!panel.empty()) visit(panel);
  };
  if (const auto* reading = std::get_if<Reading>(&input)) {
    for_each_value(*reading, [&](const Channel& /*channel*/, std::string_view panel,
                                 double /*value*/) { visit_named(panel); });
  } else if (const auto* summary = std::get_if<Summary>(&input)) {
    for (const Observation& observation : summary->observations) visit_named(observation.panel);
    for (const Observation& observation : summary->held) visit_named(observation.panel);
  } else {
    visit_named(panel_of(input));
  }
}

}  // namespace patina
