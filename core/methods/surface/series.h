#pragma once

#include <string>
#include <vector>

#include "core/methods/surface/linear_algebra.h"
#include "core/methods/surface/scans.h"

namespace patina::surface {

// Scans made ready to fit. A matrix has a row for each cell and a column for each scan, or for each
// step from one scan to the next.
struct Series {
  // A step is taken in equal parts of about one interval, as in Equation 11. So a scan that was
  // skipped leaves the model as it was, which scaling the kernel and Xβ by the gap would not.
  struct Step {
    int parts = 1;
    double part = 1;  // In intervals.
  };

  std::string fault;  // If this is not empty, nothing else is set.
  Grid grid;
  double interval = 0;  // The median time between scans.
  std::vector<double> times;
  std::vector<Step> steps;
  Matrix values;                   // NaN where missing.
  std::vector<Matrix> covariates;  // For each step, over `covariate_scales`.
  Vector covariate_scales;
  Vector counts;  // The cells measured at the end of each step.

  Index step_count() const { return static_cast<Index>(steps.size()); }
  bool complete() const { return counts.minCoeff() == static_cast<double>(grid.cells()); }
  bool measured(Index cell, Index step) const { return !std::isnan(values(cell, step + 1)); }
};

// Sets aside scans that would mislead the fit: empty ones, one repeated at once, a first one that
// is mostly missing, and those before a very long silence.
Series prepare(const Scans& scans);

// The values with each gap filled from its neighbours in the same scan: a first guess.
Matrix interpolated(const Series& series);

}  // namespace patina::surface
