#include "core/methods/surface/tiling.h"

#include <map>

namespace patina::surface {
namespace {

// A factorisation costs the cube of these. Missing cells need the inverse too, at six times that.
constexpr std::size_t kLargestWholeGrid = 512;
constexpr std::size_t kLargestTile = 256;

int divide_up(int total, int parts) {
  return (total + parts - 1) / parts;
}

Grid tile_for(const Series& series) {
  const Grid& grid = series.grid;
  if (series.complete() && grid.cells() <= kLargestWholeGrid) return grid;

  Grid tile = grid;
  for (int across = 1, down = 1; tile.cells() > kLargestTile;) {
    ++(tile.width >= tile.height ? across : down);
    tile.width = divide_up(grid.width, across);
    tile.height = divide_up(grid.height, down);
  }
  return tile;
}

std::vector<Index> cells_of_tile(const Grid& grid, const Grid& tile, Index left, Index top) {
  std::vector<Index> cells;
  for (Index y = top; y < top + tile.height; ++y) {
    for (Index x = left; x < left + tile.width; ++x) {
      cells.push_back(x < grid.width && y < grid.height ? y * grid.width + x : -1);
    }
  }
  return cells;
}

Tiling::Pattern pattern_at(const Series& series, Index step, const std::vector<Index>& cells) {
  Tiling::Pattern pattern;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const bool measured = cells[i] >= 0 && series.measured(cells[i], step);
    (measured ? pattern.measured : pattern.missing).push_back(static_cast<Index>(i));
  }
  return pattern;
}

}  // namespace

Tiling::Tiling(const Series& series) : tile(tile_for(series)) {
  for (int top = 0; top < series.grid.height; top += tile.height) {
    for (int left = 0; left < series.grid.width; left += tile.width) {
      cells.push_back(cells_of_tile(series.grid, tile, left, top));
    }
  }

  std::map<std::vector<Index>, std::size_t> known;
  for (Index step = 0; step < series.step_count(); ++step) {
    for (const std::vector<Index>& cells_here : cells) {
      Pattern pattern = pattern_at(series, step, cells_here);
      const auto [entry, is_new] = known.try_emplace(pattern.missing, patterns.size());
      if (is_new) patterns.push_back(std::move(pattern));
      ++patterns[entry->second].uses;
      pattern_of.push_back(entry->second);
    }
  }
}

}  // namespace patina::surface
