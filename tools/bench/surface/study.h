#pragma once

// The simulation study of Liu, Yeo and Kalagnanam's Section 5.2.

#include <cmath>

#include "core/base/random.h"
#include "core/methods/surface/fit.h"
#include "core/methods/surface/simulation.h"

namespace patina::surface {

inline constexpr Grid kStudyGrid{21, 21};
inline constexpr int kStudyScans = 20;

// The paper's values, and a nugget of 1 % of the sill.
inline Model study_model() {
  return {.propagation = {0.1, 0, 0.5, 1, 0.25},
          .covariance = {.family = Family::gaussian, .sill = 0.01, .range = 5, .nugget = 1e-4},
          .beta = {1}};
}

// The paper's covariate is confidential. Like it, this has three sources in a row.
inline Field three_sources(const Grid& grid) {
  Field field;
  for (int y = 0; y < grid.height; ++y) {
    for (int x = 0; x < grid.width; ++x) {
      double sum = 0;
      for (const double share : {0.2, 0.5, 0.8}) {
        sum += std::exp(-(std::pow(x - share * (grid.width - 1), 2) +
                          std::pow(y - (grid.height - 1) / 2.0, 2)) /
                        4.5);
      }
      field.push_back(sum);
    }
  }
  return field;
}

inline Scans study_scans(std::uint64_t seed, const Model& model = study_model(),
                         const Grid& grid = kStudyGrid, int scans = kStudyScans) {
  return simulate(grid, model, {three_sources(grid)}, scans, seed);
}

inline Scans with_missing_cells(Scans scans, double share, std::uint64_t seed) {
  Random random(mix_seed(seed, "missing"));
  for (Frame& frame : scans.frames) {
    for (double& value : frame.values) {
      if (random.uniform() < share) value = NAN;
    }
  }
  return scans;
}

// Leaves gaps of one, two and three intervals.
inline Scans with_skipped_scans(Scans scans) {
  std::erase_if(scans.frames, [](const Frame& frame) {
    const auto tenth = std::lround(frame.time) % 10;
    return tenth == 3 || tenth == 6 || tenth == 7;
  });
  return scans;
}

}  // namespace patina::surface
