#pragma once

#include <span>
#include <string>
#include <string_view>

#include "core/report/fleet/work_list.h"
#include "core/report/html.h"

namespace patina {

struct PanelSheet {
  WorkItem item;
  Html content;
};

// One self-contained file: a page for a manager, with the work that is due and how far to trust it,
// and then the whole work list, the exposure and the sheets. `items` is the site's work at `now`.
std::string fleet_report(std::string_view title, const SiteView& site,
                         std::span<const WorkItem> items, Time now,
                         std::span<const PanelSheet> sheets);

}  // namespace patina
