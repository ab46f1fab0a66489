#pragma once

#include "core/config/load.h"

namespace patina {

// Serves one page for all the gateways that report to a broker, until SIGTERM or SIGINT. It has no
// database, and publishes nothing. Throws if it cannot start.
void run_central(const ConfigSources& sources);

}  // namespace patina
