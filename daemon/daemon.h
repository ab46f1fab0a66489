#pragma once

#include "core/config/load.h"

namespace patina {

// Runs until SIGTERM or SIGINT, and loads `sources` again on SIGHUP. Throws if it cannot start.
void run_daemon(const ConfigSources& sources);

}  // namespace patina
