#include "core/report/hover_values.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <utility>
#include <vector>

namespace patina {
namespace {

constexpr double kHoverColumns = 250;  // A pointer cannot pick among more.

std::vector<std::size_t> extremes_by_column(const std::vector<double>& x,
                                            const std::vector<double>& y, const Scale& across) {
  std::map<long, std::pair<std::size_t, std::size_t>> columns;
  for (std::size_t i = 0; i < std::min(x.size(), y.size()); ++i) {
    const double place = across.place(x[i]);
    if (!(place >= 0 && place <= 1) || !std::isfinite(y[i])) continue;
    auto& [low, high] = columns.try_emplace(std::lround(place * kHoverColumns), i, i).first->second;
    if (y[i] < y[low]) low = i;
    if (y[i] > y[high]) high = i;
  }
  std::vector<std::size_t> kept;
  for (const auto& [column, ends] : columns) {
    kept.push_back(ends.first);
    if (ends.second != ends.first) kept.push_back(ends.second);
  }
  return kept;
}

// A value that is not finite is left empty. Five digits show an error code such as 65535 whole.
std::string hover_number(double value, const Chart::Axis& axis) {
  if (!std::isfinite(value)) return "";
  return axis.scale == Chart::Axis::Scale::time ? fmt::format("{:.0f}", value)
                                                : fmt::format("{:.5g}", value);
}

}  // namespace

Html hover_values(const Chart& chart, const Plane& plane) {
  Html groups;
  const auto add = [&](const std::string& label, const std::vector<double>& x,
                       const std::vector<double>& y, const std::vector<double>& high) {
    std::string points;
    for (const std::size_t i : extremes_by_column(x, y, plane.x)) {
      if (!points.empty()) points += ' ';
      points += hover_number(x[i], chart.x) + ',' + hover_number(y[i], chart.y);
      if (i < high.size()) points += ',' + hover_number(high[i], chart.y);
    }
    if (!points.empty()) groups.add("<g data-label='{}' data-points='{}'/>", label, points);
  };
  for (const Chart::Series& series : chart.series) add(series.label, series.x, series.y, {});
  for (const Chart::Band& band : chart.bands) add(band.label, band.x, band.low, band.high);
  return Html("<g class='values' data-x='{}' data-y='{}'>{}</g>", plane.x.describe(),
              plane.y.describe(), groups);
}

}  // namespace patina
