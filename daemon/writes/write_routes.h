#pragma once

#include <functional>
#include <vector>

#include "core/config/config.h"
#include "core/store/sqlite.h"
#include "daemon/http/server.h"
#include "daemon/writes/write_guard.h"

namespace patina {

// Runs `change` as one transaction, and returns once that is on disk. It is called on a thread of
// the site, so it must touch only the store, and leave the forecasts to the daemon's loop.
using Commit =
    std::function<void(const std::function<void(store::Connection&, const Config&)>& change)>;

// /api/v1/record and /api/v1/acknowledge. Each takes a form with the options of its command.
std::vector<PostRoute> write_routes(WriteGuard::Options guard, const Commit& commit);

}  // namespace patina
