#pragma once

#include <functional>
#include <string>

#include "core/report/fleet/panel_charts.h"
#include "core/report/fleet/ranking.h"
#include "core/report/html.h"

namespace patina {

struct SheetOptions {
  Time now;
  // A live page gives the address of each time range, and shows the readings over the chosen one.
  // A report gives none, and shows the whole record and its last week.
  std::function<std::string(const TimeRange&)> range_link;
  std::string range;
};

// All that is known of one panel: its alarms and its plan, then each forecast with its charts, then
// the readings.
Html panel_sheet(const PanelView& panel, const PanelCharts& charts, const SheetOptions& options);

}  // namespace patina
