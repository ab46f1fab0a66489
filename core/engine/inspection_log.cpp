#include "core/engine/inspection_log.h"

#include <algorithm>

namespace patina {

void InspectionLog::add(const Inspection& inspection) {
  std::vector<Inspection>& kept = by_panel_[inspection.panel];
  const auto place = std::ranges::lower_bound(kept, inspection);
  if (place != kept.end() && *place == inspection) return;
  kept.insert(place, inspection);
  if (kept.size() > kMostOfPanel) kept.erase(kept.begin());
}

std::optional<Time> InspectionLog::blistered_at(const std::string& panel) const {
  const auto kept = by_panel_.find(panel);
  if (kept == by_panel_.end()) return std::nullopt;
  std::optional<Time> found;
  for (const Inspection& inspection : kept->second) {
    if (inspection.finding == Finding::blistered) {
      found = inspection.time;
    } else if (inspection.finding != Finding::sensor_replaced) {
      found.reset();
    }
  }
  return found;
}

std::vector<Inspection> InspectionLog::all() const {
  std::vector<Inspection> inspections;
  for (const auto& [panel, kept] : by_panel_) {
    inspections.insert(inspections.end(), kept.begin(), kept.end());
  }
  return inspections;
}

}  // namespace patina
