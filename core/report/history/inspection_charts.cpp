#include "core/report/history/inspection_charts.h"

#include "core/engine/panel.h"
#include "core/report/charts/damage.h"
#include "core/report/charts/surface.h"
#include "core/report/charts/thickness.h"

namespace patina {

std::vector<Chart> inspection_charts(const GrowthTracker& tracker, const PanelContext& context,
                                     const EngineSettings& settings, const Forecast& forecast) {
  const Timeline dates = Timeline::of_days_since(Time());
  std::vector<Chart> charts = {damage_chart("Growth so far", "Size (in the unit sent)", dates,
                                            tracker.points(),
                                            forecast.details.get<double>("limit"))};
  if (const auto inverse = tracker.inverse_rate(context, settings.growth); !inverse.time.empty()) {
    charts.emplace_back(inverse_rate_chart(dates, inverse)).y.label =
        "Days for each unit of growth";
  }
  return charts;
}

std::vector<Chart> inspection_charts(const ThicknessTracker& tracker, const PanelContext& context,
                                     const EngineSettings& settings, const Forecast& /*forecast*/) {
  return thickness_charts(tracker.assess(context, settings.thickness), Time());
}

// A fit takes up to minutes, so the likeliest place comes from the forecast that stands.
std::vector<Chart> inspection_charts(const SurfaceTracker& tracker, const PanelContext& /*context*/,
                                     const EngineSettings& /*settings*/, const Forecast& forecast) {
  const surface::Scans scans = tracker.scans();
  if (scans.frames.empty()) return {};
  Chart chart = scan_chart(scans.grid, scans.frames.back());
  chart.x.label = "Column (cells)";
  chart.y.label = "Row (cells)";
  const auto column = forecast.details.get<std::int64_t>("likeliest_x");
  const auto row = forecast.details.get<std::int64_t>("likeliest_y");
  if (column && row) {
    chart.series.push_back({"Most likely to reach the limit first",
                            Chart::Series::Style::points,
                            {static_cast<double>(*column)},
                            {static_cast<double>(*row)}});
  }
  return {chart};
}

}  // namespace patina
