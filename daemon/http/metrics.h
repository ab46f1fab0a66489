#pragma once

#include <string>

#include "core/report/fleet/ranking.h"
#include "daemon/vitals.h"

namespace patina {

// In Prometheus's text format.
std::string metrics_text(const Vitals& vitals, const FleetViews& fleet);

}  // namespace patina
