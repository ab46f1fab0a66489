#pragma once

#include "core/report/fleet/ranking.h"
#include "daemon/http/exposition.h"

namespace patina {

// The metrics of platforms and panels: their sensors, exposure, forecasts, plans and alarms.
void add_fleet_metrics(Exposition& out, const FleetViews& fleet);

}  // namespace patina
