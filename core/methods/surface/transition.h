#pragma once

#include <span>
#include <vector>

#include "core/methods/surface/kernel.h"
#include "core/methods/surface/series.h"

namespace patina::surface {

// What one propagation does over each step of a series, which it refers to. For a step of n parts
// of length δ,
//
//   Y(end) = Kⁿ·Y(start) + Σⱼ Kʲ·δ·Xβ + Σⱼ Kʲ·ε,   j = 0 … n − 1.
class Transition {
 public:
  Transition(const Series& series, const Propagation& propagation);

  Vector carried(Index step, Vector start) const;
  Vector generated(Index step, const Vector& rate) const;
  // The last sum is taken to have the covariance of ε, times this. That is exact for one part; for
  // more, it has the right size once whitened, but is rougher than the truth.
  double variance(Index step) const;

 private:
  const Kernel& kernel_at(Index step) const {
    return kernels_[kernel_of_[static_cast<std::size_t>(step)]];
  }
  const Series::Step& step_at(Index step) const {
    return series_.steps[static_cast<std::size_t>(step)];
  }

  const Series& series_;
  double decay_;
  std::vector<Kernel> kernels_;
  std::vector<std::size_t> kernel_of_;
};

// Xβ: what each cell gains in one interval. Without covariates, β is one constant.
Vector rate_of_generation(const Grid& grid, const std::vector<Field>& covariates,
                          std::span<const double> beta);

}  // namespace patina::surface
