#pragma once

#include <memory>
#include <string>

#include "core/config/load.h"
#include "core/store/store.h"

namespace patina {

// load_config(), with every file that it names checked, and its warnings logged.
Config load_daemon_config(const ConfigSources& sources);

// Keeps the running values of the keys that take a restart, with a warning for each that differs.
void keep_fixed_keys(Config& fresh, Config running);

// Leaves the setup in the database, for the tools. Gives the gateway's id.
std::string register_config(store::Store& store, const Config& config);

}  // namespace patina
