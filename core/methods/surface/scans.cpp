#include "core/methods/surface/scans.h"

#include <cmath>

#include <fmt/core.h>

namespace patina::surface {

double Grid::cell_size() const {
  if (width == 1) return dy;
  return height == 1 ? dx : std::sqrt(dx * dy);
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
