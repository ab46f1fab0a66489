#include "core/report/charts/surface.h"

#include <fmt/core.h>

namespace patina {
namespace {

Chart map_chart(std::string title, const surface::Grid& grid, std::string label,
                std::vector<double> values) {
  Chart chart{.title = std::move(title),
              .x = {"x"},
              .y = {"y"},
              .map = {.label = std::move(label), .values = std::move(values)}};
  for (int column = 0; column < grid.width; ++column) chart.map.x.push_back(grid.x(column));
  for (int row = 0; row < grid.height; ++row) chart.map.y.push_back(grid.y(row));
  return chart;
}

Chart variogram_chart(const surface::Fit& fit) {
  Chart::Series fitted{.label = fmt::format("Fitted, {}", name_of(fit.model.covariance.family))};
  Chart::Series observed{.label = "Residuals", .style = Chart::Series::Style::points};
  for (const surface::Diagnostics::Lag& lag : fit.diagnostics.variogram) {
    fitted.x.push_back(lag.distance);
    fitted.y.push_back(lag.fitted);
    observed.y.push_back(lag.observed);
  }
  observed.x = fitted.x;
  return {.title = "Variogram",
          .caption = "The points follow the line if the covariance is of the right kind.",
          .x = {.label = "Distance", .low = 0},
          .y = {.label = "Semivariance", .low = 0},
          .series = {fitted, observed}};
}

Chart chi_square_chart(const surface::Diagnostics& diagnostics) {
  Chart::Series steps{.label = "Scans", .style = Chart::Series::Style::points};
  for (const auto& [expected, observed] : diagnostics.chi_square) {
    steps.x.push_back(expected);
    steps.y.push_back(observed);
  }
  return {.title = "Chi-square quantiles",
          .caption = "The points follow the line if the noise is normal and alike in every scan.",
          .x = {"Expected χ² for each cell"},
          .y = {"Observed"},
          .series = {{.label = "Equality", .x = steps.x, .y = steps.x}, steps}};
}

}  // namespace

Chart scan_chart(const surface::Grid& grid, const surface::Frame& frame) {
  return map_chart("Newest scan", grid, "Value", frame.values);
}

std::vector<Chart> surface_charts(const surface::Assessment& assessment) {
  std::vector<Chart> charts;
  if (assessment.peak) charts.push_back(scan_chart(assessment.grid, assessment.newest));
  if (assessment.passage && assessment.likeliest) {
    charts.push_back(map_chart("Where the limit is first reached", assessment.grid, "Probability",
                               assessment.passage->map));
    charts.back().caption = fmt::format("From {} simulated futures.", assessment.passage->runs);
  }
  if (assessment.fit.usable) {
    charts.push_back(variogram_chart(assessment.fit));
    charts.push_back(chi_square_chart(assessment.fit.diagnostics));
  }
  return charts;
}

}  // namespace patina
