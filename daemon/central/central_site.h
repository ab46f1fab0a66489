#pragma once

#include <functional>
#include <vector>

#include "daemon/central/site_mirror.h"
#include "daemon/http/server.h"

namespace patina {

// The work list of every site, its API and /healthz. The mirror must outlive the routes.
std::vector<HttpRoute> central_routes(const SiteMirror& mirror, const std::function<Time()>& now);

}  // namespace patina
