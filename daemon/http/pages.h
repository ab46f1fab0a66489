#pragma once

// The pages that only a gateway has.

#include <string_view>

#include "core/report/fleet/panel_charts.h"
#include "core/report/fleet/ranking.h"
#include "daemon/http/frame.h"
#include "daemon/stats.h"

namespace patina {

Frame gateway_frame(const DaemonStats& stats);

// The welcome page takes the work list's place while there is no platform.
Response welcome_page(const Frame& frame, std::string_view broker, std::string_view topic_prefix,
                      const DaemonStats& stats);
// `remark` is about the charts. `query` may hold their range.
Response panel_page(const Frame& frame, const PanelView& panel, const PanelCharts& charts,
                    std::string_view remark, const Query& query, Time now);
Response exposure_page(const Frame& frame, const FleetViews& fleet);
Response missing_panel_page(const Frame& frame, std::string_view platform, std::string_view panel);

}  // namespace patina
