#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "core/domain/channels.h"
#include "core/domain/input.h"
#include "core/engine/setup.h"
#include "core/report/fleet/panel_charts.h"
#include "core/report/history/min_max_series.h"

namespace patina {

// What one panel's sensors read, with its events, over each of kTimeRanges.
class ReadingTraces {
 public:
  // What `raw` has and `believed` lacks is marked as left out.
  void add(const EngineSettings& settings, const Reading& raw, const Reading& believed,
           const std::string& panel);
  // Comes after the reading that made it known, and before the next.
  void add(const EngineSettings& settings, const Event& event);
  void withdraw_current_after(Time time);

  std::vector<RangeCharts> charts(const EngineSettings& settings) const;

 private:
  // One series, at a resolution that suits each range.
  struct Ranged {
    Ranged();
    void add(Time time, double value, bool after_gap = false);

    std::array<MinMaxSeries, kTimeRanges.size()> by_range;
  };
  struct Trace {
    Ranged believed;
    Ranged left_out;
    std::optional<Time> last_time;  // Of the believed values.
    std::optional<double> last_value;
  };

  std::vector<Chart> charts_over(std::size_t range, const EngineSettings& settings) const;

  std::optional<Time> first_;
  Time last_;
  std::array<Trace, kChannels.size()> traces_;  // By the channel's index.
  Ranged corrosion_;
  Ranged hybrid_;
  Ranged spell_rh_;  // Environment events, at the humidity and conductance of their moment.
  Ranged spell_conductance_;
};

}  // namespace patina
