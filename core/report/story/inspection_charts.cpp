#include "core/report/story/inspection_charts.h"

#include "core/engine/panel.h"
#include "core/report/charts/surface.h"
#include "core/report/charts/thickness.h"

namespace patina {
namespace {

std::vector<double> days_to_axis(std::vector<double> days) {
  for (double& day : days) day *= to_seconds(kDay);
  return days;
}

std::vector<Chart> tracked_growth_charts(const GrowthSettings& settings,
                                         const GrowthTracker& tracker, const Forecast& forecast) {
  const Chart::Axis dates{"Date (UTC)", Chart::Axis::Scale::time};
  Chart::Series measured{.style = Chart::Series::Style::points};
  for (const growth::Point& point : tracker.points()) {
    measured.x.push_back(point.time * to_seconds(kDay));
    measured.y.push_back(point.value);
  }
  std::vector<Chart> charts = {
      {.title = "Measurements", .x = dates, .y = {"Size (the unit sent)"}, .series = {measured}}};
  if (const auto limit = forecast.details.get<double>("limit")) {
    charts[0].y_rules.push_back({"Limit", *limit});
  }
  const growth::InverseRate inverse = tracker.inverse_rate(settings);
  if (inverse.time.empty()) return charts;
  charts.push_back(
      {.title = "Inverse rate",
       .caption = "It falls toward zero as growth runs away.",
       .x = dates,
       .y = {.label = "Days for each unit of growth", .low = 0},
       .series = {{"Observed", measured.style, days_to_axis(inverse.time), inverse.observed},
                  {"Fitted", {}, days_to_axis(inverse.fitted_time), inverse.fitted}}});
  return charts;
}

// A fit takes up to minutes, so the likeliest place comes from the forecast that stands.
std::vector<Chart> newest_scan_chart(const SurfaceTracker& tracker, const Forecast& forecast) {
  const surface::Scans scans = tracker.scans();
  if (scans.frames.empty()) return {};
  Chart chart = scan_chart(scans.grid, scans.frames.back());
  chart.x.label = "Column (cells)";
  chart.y.label = "Row (cells)";
  const auto column = forecast.details.get<std::int64_t>("likeliest_x");
  const auto row = forecast.details.get<std::int64_t>("likeliest_y");
  if (column && row) {
    chart.series.push_back({"Likeliest to reach the limit first",
                            Chart::Series::Style::points,
                            {static_cast<double>(*column)},
                            {static_cast<double>(*row)}});
  }
  return {chart};
}

}  // namespace

std::vector<Chart> inspection_charts(const EngineSettings& settings, const Panel& panel,
                                     const Forecast& forecast) {
  if (forecast.kind == Kind::growth) {
    return tracked_growth_charts(settings.growth, panel.growth, forecast);
  }
  if (forecast.kind == Kind::thickness) {
    return thickness_charts(panel.thickness.assess(panel.context, settings.thickness), Time());
  }
  return newest_scan_chart(panel.surface, forecast);
}

}  // namespace patina
