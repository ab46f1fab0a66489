#pragma once

// The read-only routes under /api/v1/. Each gives a JSON array, or a table with format=csv.

#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "core/report/fleet/site_view.h"
#include "daemon/http/server.h"

namespace patina {

// Calls its argument with each record in turn, so that they need not all be in memory at once.
// It may be run twice.
using RecordSource = std::function<void(const std::function<void(const Record&)>&)>;

// A table always has the `columns`, which are separated by spaces, and then any other field.
Response records_response(const Query& query, std::string_view columns, const RecordSource& source);

Response forecasts_response(const FleetViews& fleet, const Query& query);
Response inspections_response(const FleetViews& fleet, const Query& query);

// The plan, the alarms and the platforms. Rows of a site with a name also say `site` and `link`.
std::vector<HttpRoute> list_routes(const std::function<std::vector<SiteView>()>& sites,
                                   const std::function<Time()>& now);

}  // namespace patina
