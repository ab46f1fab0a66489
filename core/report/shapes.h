#pragma once

// A chart's data as SVG, thinned to what a screen can show. Paths are in a square of kCanvas units
// that is stretched over the plot.

#include <array>
#include <string>
#include <vector>

#include "core/report/chart.h"
#include "core/report/scale.h"

namespace patina {

inline constexpr int kCanvas = 1000;

struct Plane {
  Scale x;
  Scale y;
};

// Keeps the first, lowest, highest and last point of each narrow column, so no peak is lost.
std::string line_path(const Chart::Series& series, const Plane& plane);
std::string band_path(const Chart::Band& band, const Plane& plane);

struct Spot {
  double x = 0;  // As Scale places them.
  double y = 0;
};
// Leaves out points that would be hidden behind one before them.
std::vector<Spot> visible_spots(const Chart::Series& series, const Plane& plane);

struct Shading {
  static constexpr std::size_t kShades = 12;

  double low = 0;
  double high = 0;
  std::array<std::string, kShades> paths;  // The cells of each shade, from low to high.
};

// Where the cells around these centres begin and end.
std::vector<double> cell_edges(const std::vector<double>& centres);
// A fine map is shown by the highest value in each block of cells.
Shading shade(const Chart::Map& map, const Plane& plane);

}  // namespace patina
