#pragma once

#include "tools/cli/support/fleet_source.h"

namespace patina::cli {

// Adds the logs' inputs up to `until`, and the setup, to the database, as the daemon would have.
void import_logs(const FleetOptions& options, Time until);

}  // namespace patina::cli
