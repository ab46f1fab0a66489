#pragma once

#include <span>

#include "core/report/fleet/site_view.h"
#include "daemon/http/frame.h"

namespace patina {

// The front page. Besides the parameters of work_query.h, `query` may hold group and page.
// Sites that have names are listed with their links. Their panels have no pages here.
Response work_page(const Frame& frame, std::span<const SiteView> sites, const Query& query,
                   Time now);

}  // namespace patina
