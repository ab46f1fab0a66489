#include "core/report/shapes.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include <fmt/core.h>

namespace patina {
namespace {

constexpr long kColumnWidth = 2;
constexpr std::size_t kMostCellsAcross = 80;

struct Dot {
  long x = 0;
  long y = 0;

  bool operator==(const Dot&) const = default;
};

Dot dot_at(double x, double y) {
  return {std::lround(x * kCanvas), std::lround((1 - y) * kCanvas)};
}

// The points of a line that fall in one column.
struct Column {
  Dot first;
  Dot last;
  long top = 0;
  long bottom = 0;
  bool after_break = false;
};

class Columns {
 public:
  void add(double x, double y) {
    if (std::isnan(x) || std::isnan(y)) {
      broken_ = true;
      return;
    }
    const Dot dot = dot_at(x, y);
    if (all_.empty() || std::abs(dot.x - all_.back().first.x) >= kColumnWidth) {
      all_.push_back({dot, dot, dot.y, dot.y, broken_});
    }
    Column& column = all_.back();
    column.last = dot;
    column.top = std::min(column.top, dot.y);
    column.bottom = std::max(column.bottom, dot.y);
    broken_ = false;
  }
  const std::vector<Column>& all() const { return all_; }

 private:
  std::vector<Column> all_;
  bool broken_ = true;
};

double highest_in_block(const Chart::Map& map, std::size_t row, std::size_t column,
                        std::size_t rows, std::size_t columns) {
  double highest = std::nan("");
  for (std::size_t y = row; y < std::min(row + rows, map.y.size()); ++y) {
    for (std::size_t x = column; x < std::min(column + columns, map.x.size()); ++x) {
      const std::size_t cell = y * map.x.size() + x;
      if (cell < map.values.size() && std::isfinite(map.values[cell])) {
        highest = std::fmax(highest, map.values[cell]);
      }
    }
  }
  return highest;
}

}  // namespace

std::string line_path(const Chart::Series& series, const Plane& plane) {
  Columns columns;
  for (std::size_t i = 0; i < std::min(series.x.size(), series.y.size()); ++i) {
    columns.add(plane.x.place(series.x[i]), plane.y.place(series.y[i]));
  }
  std::string path;
  for (const auto& [first, last, top, bottom, after_break] : columns.all()) {
    // A stroke of no length shows a lone point as a dot.
    path += after_break ? fmt::format("M{} {}h0", first.x, first.y)
                        : fmt::format("L{} {}", first.x, first.y);
    if (top < std::min(first.y, last.y)) path += fmt::format("V{}", top);
    if (bottom > std::max(first.y, last.y)) path += fmt::format("V{}", bottom);
    if (last != first) path += fmt::format("L{} {}", last.x, last.y);
  }
  return path;
}

std::string band_path(const Chart::Band& band, const Plane& plane) {
  Columns columns;
  for (std::size_t i = 0; i < std::min({band.x.size(), band.low.size(), band.high.size()}); ++i) {
    double low = plane.y.place(band.low[i]);
    if (std::isnan(low) && band.low[i] <= 0) low = 0;  // A log axis never gets there.
    const double high = band.high[i] == HUGE_VAL ? 1 : plane.y.place(band.high[i]);
    const double x = std::isnan(low + high) ? std::nan("") : plane.x.place(band.x[i]);
    columns.add(x, low);
    columns.add(x, high);
  }
  std::string path;
  for (auto begin = columns.all().begin(); begin != columns.all().end();) {
    const auto end = std::find_if(std::next(begin), columns.all().end(),
                                  [](const Column& column) { return column.after_break; });
    for (auto column = begin; column != end; ++column) {
      path += fmt::format("{}{} {}", column == begin ? 'M' : 'L', column->first.x, column->top);
    }
    for (auto column = std::reverse_iterator(end); column.base() != begin; ++column) {
      path += fmt::format("L{} {}", column->last.x, column->bottom);
    }
    path += 'Z';
    begin = end;
  }
  return path;
}

std::vector<Spot> visible_spots(const Chart::Series& series, const Plane& plane) {
  const std::size_t count = std::min(series.x.size(), series.y.size());
  const double cells_across = count > 2000 ? 90 : 250;
  const auto inside = [](double place) { return place > -1e-9 && place < 1 + 1e-9; };
  std::set<std::pair<long, long>> taken;
  std::vector<Spot> spots;
  for (std::size_t i = 0; i < count; ++i) {
    Spot spot{plane.x.place(series.x[i]), plane.y.place(series.y[i])};
    if (series.style == Chart::Series::Style::left_out) {
      spot.y = std::isnan(spot.y) ? 0 : std::clamp(spot.y, 0.0, 1.0);
    }
    if (!inside(spot.x) || !inside(spot.y)) continue;
    if (taken.emplace(std::lround(spot.x * cells_across), std::lround(spot.y * cells_across / 2.5))
            .second) {
      spots.push_back(spot);
    }
  }
  return spots;
}

std::vector<double> cell_edges(const std::vector<double>& centres) {
  if (centres.empty()) return {};
  if (centres.size() == 1) return {centres[0] - 0.5, centres[0] + 0.5};
  std::vector<double> edges = {centres[0] - (centres[1] - centres[0]) / 2};
  for (std::size_t i = 1; i < centres.size(); ++i) {
    edges.push_back(centres[i - 1] / 2 + centres[i] / 2);
  }
  edges.push_back(2 * centres.back() - edges.back());
  return edges;
}

Shading shade(const Chart::Map& map, const Plane& plane) {
  Shading shading{std::nan(""), std::nan("")};
  for (const double value : map.values) {
    if (!std::isfinite(value)) continue;
    shading.low = std::fmin(shading.low, value);
    shading.high = std::fmax(shading.high, value);
  }
  const double half_span = shading.high / 2 - shading.low / 2;  // The whole could overflow.
  const std::vector<double> xs = cell_edges(map.x);
  const std::vector<double> ys = cell_edges(map.y);
  const std::size_t columns = (map.x.size() + kMostCellsAcross - 1) / kMostCellsAcross;
  const std::size_t rows = (map.y.size() + kMostCellsAcross - 1) / kMostCellsAcross;

  for (std::size_t row = 0; row < map.y.size(); row += rows) {
    for (std::size_t column = 0; column < map.x.size(); column += columns) {
      const double value = highest_in_block(map, row, column, rows, columns);
      const Spot from{plane.x.place(xs[column]), plane.y.place(ys[row])};
      const Spot to{plane.x.place(xs[std::min(column + columns, map.x.size())]),
                    plane.y.place(ys[std::min(row + rows, map.y.size())])};
      if (std::isnan(value + from.x + from.y + to.x + to.y)) continue;

      const double share = half_span > 0 ? (value / 2 - shading.low / 2) / half_span : 0;
      const auto level = static_cast<std::size_t>(share * (Shading::kShades - 1e-9));
      const Dot corner = dot_at(from.x, from.y);
      const Dot opposite = dot_at(to.x, to.y);
      shading.paths.at(level) +=
          fmt::format("M{0} {1}H{2}V{3}H{0}Z", corner.x, corner.y, opposite.x, opposite.y);
    }
  }
  return shading;
}

}  // namespace patina
