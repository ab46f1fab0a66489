#pragma once

#include <memory>

#include "core/methods/surface/linear_algebra.h"
#include "core/methods/surface/model.h"
#include "core/methods/surface/series.h"
#include "core/methods/surface/tiling.h"

namespace patina::surface {

// A factored covariance C of the measured cells at the end of each step.
class Whitener {
 public:
  virtual ~Whitener() = default;

  // For a field r of each step, a column that is linear in it and has the squared norm rᵀC⁻¹r.
  virtual Matrix whiten(const Matrix& fields) const = 0;
  // Sets the missing cells of one step's field to their means, given the rest: kriging.
  virtual void krige(Index step, Vector& field) const = 0;
  virtual double log_determinant() const = 0;  // Summed over the steps.
};

// exp(−d²/range) between cells in a line.
Spectrum gaussian_line_spectrum(int cells, double spacing, double range);

// Exact, for a Gaussian covariance and no missing cell.
std::unique_ptr<Whitener> kronecker_whitener(const Series& series, const Covariance& covariance);

// For any covariance and any missing cells, and exact with one tile. It refers to `tiling`.
// Null if the covariance is singular to working precision.
std::unique_ptr<Whitener> tiled_whitener(const Tiling& tiling, const Covariance& covariance);

}  // namespace patina::surface
