#pragma once

#include <vector>

#include "core/base/random.h"
#include "core/methods/surface/linear_algebra.h"
#include "core/methods/surface/model.h"
#include "core/methods/surface/scans.h"

namespace patina::surface {

// Draws ε with no factor of its whole covariance. A Gaussian covariance is a Kronecker product, and
// a Matérn is a mixture of Gaussian ones,
//
//   c(d) = sill · E[exp(−ν·d² / (range²·G))],   G ~ Gamma(ν, 1),
//
// so a sum of a dozen independent fields has it to within 0.2 %. The exponential is ν = ½.
class Noise {
 public:
  Noise(const Grid& grid, const Covariance& covariance);

  Vector draw(Random& random) const;

 private:
  // The field left·Z·right, for standard normal Z.
  struct Component {
    Matrix left;
    Matrix right;
  };

  void add_gaussian(double variance, double range);
  double add_matern(double sill, double range, double smoothness);

  Grid grid_;
  std::vector<Component> components_;
  double white_variance_;
};

}  // namespace patina::surface
