#pragma once

// The work list as people see it. A link that comes back empty is left out.

#include <functional>
#include <optional>
#include <span>
#include <string>

#include "core/report/fleet/work_list.h"
#include "core/report/html.h"

namespace patina {

struct WorkTableOptions {
  using LinkOf = std::function<std::string(const WorkItem&)>;

  Time now;
  Grouping grouping = Grouping::platform;
  LinkOf panel_link = [](const WorkItem&) { return ""; };
  LinkOf group_link = [](const WorkItem&) { return ""; };
};

// A row for each of `shown`, which has been gathered into its groups, under a heading for each
// period. Each group says how many more of its jobs in `all` are due within a month.
Html work_table(std::span<const WorkItem> shown, std::span<const WorkItem> all,
                const WorkTableOptions& options);

// How many rows each period has.
Html period_tiles(std::span<const WorkItem> items, std::optional<Period> chosen,
                  const std::function<std::string(Period)>& link);

}  // namespace patina
