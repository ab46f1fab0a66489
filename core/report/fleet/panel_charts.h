#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "core/domain/kinds.h"
#include "core/report/chart.h"

namespace patina {

// A stretch of time that ends with a platform's newest reading.
struct TimeRange {
  std::string_view name;  // In addresses.
  std::string_view title;
  std::optional<Duration> span;  // The whole record has none.
};
inline constexpr auto kTimeRanges = std::to_array<TimeRange>({{"1d", "Last day", kDay},
                                                              {"7d", "Last 7 days", 7 * kDay},
                                                              {"30d", "Last 30 days", 30 * kDay},
                                                              {"1y", "Last year", 365 * kDay},
                                                              {"all", "Whole record", {}}});

struct RangeCharts {
  TimeRange range;
  std::vector<Chart> charts;
};

// The evidence behind a panel's forecasts.
struct PanelCharts {
  std::vector<RangeCharts> readings;  // The ranges shorter than the record, and then all of it.
  std::array<std::vector<Chart>, kKinds.size()> by_kind;
};

}  // namespace patina
