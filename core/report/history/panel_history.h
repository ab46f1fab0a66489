#pragma once

#include <map>
#include <string>
#include <vector>

#include "core/engine/platform.h"
#include "core/report/fleet/panel_charts.h"
#include "core/report/fleet/ranking.h"
#include "core/report/history/detection_charts.h"
#include "core/report/history/forecast_history.h"
#include "core/report/history/probe_trace.h"
#include "core/report/history/reading_traces.h"

namespace patina {

// Takes notes on one panel while its platform is folded. The setup and the platform outlive it.
class PanelHistory {
 public:
  PanelHistory(const Setup& setup, const Platform& platform, std::string name);

  void add(const Reading& raw, const Reading& believed);
  void add(const Input& input, bool trusted);  // One of this panel's own.
  void withdraw_current_after(Time time) { readings_.withdraw_current_after(time); }
  void start_over();  // The readings so far were stranded in time.
  void observe(const Observation& observation);
  void sample_forecasts();  // Whenever the platform has settled.

  PanelCharts charts(const PanelView& view) const;

 private:
  std::vector<Chart> coating_charts(const Panel& panel, const Forecast& latest) const;
  Chart failure_chart(const Panel& panel, const Forecast& latest) const;
  Chart loss_chart(const Panel& panel, const Forecast& latest) const;
  std::vector<Chart> charts_of(const Panel& panel, const Forecast& latest) const;

  const Setup& setup_;
  const Platform& platform_;
  std::string name_;
  ReadingTraces readings_;
  DetectionCharts detection_;
  ProbeTrace measured_loss_;
  std::vector<Time> recoatings_;               // The last few.
  std::map<Kind, ForecastHistory> histories_;  // A long fit is too costly to repeat, so has none.
};

}  // namespace patina
