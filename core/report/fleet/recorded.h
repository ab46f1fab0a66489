#pragma once

// What people have recorded. The buttons here are hidden, until a site that takes writes shows
// them.

#include <string_view>

#include "core/domain/notices.h"
#include "core/report/fleet/ranking.h"
#include "core/report/html.h"

namespace patina {

std::string_view title_of(Finding finding);

// Who has acknowledged the alarm and when, if anybody has. It follows the alarm's text.
Html acknowledgement(const Alarm& alarm);
// A card with the panel's inspections, newest first.
Html inspection_history(const PlatformView& platform, std::string_view panel);
// A card with the newest inspections of all panels, or nothing if there are none.
Html fleet_history(const FleetViews& fleet);

}  // namespace patina
