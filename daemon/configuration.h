#pragma once

#include <string>

#include "core/config/load.h"
#include "core/store/store.h"
#include "daemon/http/server.h"

namespace patina {

// load_config(), with every file that it names checked, and its warnings logged.
Config load_daemon_config(const ConfigSources& sources);

// Keeps the running values of the keys that take a restart, with a warning for each that differs.
void keep_fixed_keys(Config& fresh, Config running);

Server::Options server_options(const HttpConfig& http);

// Leaves the setup in the database, for the tools.
void register_config(store::Store& store, const Config& config);

// The configured one, or else the database's own, which is made up on first use.
std::string gateway_id(store::Store& store, const Config& config);
std::string client_id_of(const Config& config, const std::string& gateway_id);

}  // namespace patina
