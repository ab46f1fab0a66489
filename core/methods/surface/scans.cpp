#include "core/methods/surface/scans.h"

#include <cmath>
#include <utility>

#include <fmt/core.h>

namespace patina::surface {
namespace {

// NaN if none is known.
double mean_of_neighbours(const Grid& grid, const Field& field, int x, int y) {
  double sum = 0;
  int count = 0;
  for (const auto& [i, j] : {std::pair{x - 1, y}, {x + 1, y}, {x, y - 1}, {x, y + 1}}) {
    if (i < 0 || j < 0 || i >= grid.width || j >= grid.height) continue;
    const double value = field[j * grid.width + i];
    if (std::isnan(value)) continue;
    sum += value;
    ++count;
  }
  return count > 0 ? sum / count : NAN;
}

}  // namespace

double Grid::cell_size() const {
  if (width == 1) return dy;
  return height == 1 ? dx : std::sqrt(dx * dy);
}

void fill_from_neighbours(const Grid& grid, std::span<double> field) {
  for (bool grew = true; std::exchange(grew, false);) {
    const Field known(field.begin(), field.end());
    for (int cell = 0; cell < std::ssize(field); ++cell) {
      if (!std::isnan(field[cell])) continue;
      field[cell] = mean_of_neighbours(grid, known, cell % grid.width, cell / grid.width);
      grew |= !std::isnan(field[cell]);
    }
  }
}

std::string fault_of_size(const Grid& grid, std::size_t scans, std::size_t covariates) {
  if (grid.width < 1 || grid.height < 1) return "the grid has no cells";
  if (grid.cells() > kMostCells) {
    return fmt::format(
        "a grid of {} × {} is over the limit of {} cells (128 × 128): average it down, or split it",
        grid.width, grid.height, kMostCells);
  }
  if (grid.cells() * scans > kMostValues) {
    return fmt::format("{} scans of {} × {} are over the limit of {} values: keep the newest {}",
                       scans, grid.width, grid.height, kMostValues, kMostValues / grid.cells());
  }
  if (covariates > kMostCovariates) {
    return fmt::format("{} covariates are over the limit of {}", covariates, kMostCovariates);
  }
  return {};
}

}  // namespace patina::surface
