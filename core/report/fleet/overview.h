#pragma once

// The parts of the fleet's page that stand around the work list.

#include <span>

#include "core/report/fleet/work_list.h"
#include "core/report/html.h"
#include "core/report/svg.h"

namespace patina {

// How large the fleet is, and how recent its data.
Html fleet_summary(std::span<const SiteView> sites, std::span<const WorkItem> items);

// Alarms and sensor faults, folded away under their counts. The gravest come first, and those that
// have been acknowledged last.
Html fleet_notices(std::span<const SiteView> sites, bool unfolded = false);

// How severe each site is.
Html fleet_exposure(const FleetViews& fleet, Hover hover);

}  // namespace patina
