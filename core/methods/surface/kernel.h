#pragma once

#include <vector>

#include "core/methods/surface/linear_algebra.h"
#include "core/methods/surface/model.h"
#include "core/methods/surface/scans.h"

namespace patina::surface {

// Equations 6 to 10 over a time `span`, sampled at cell centres and scaled to sum to
// exp(−decay·span). Beyond the grid's edge the field is zero.
class Kernel {
 public:
  // Weights below `cutoff` times the largest are left out.
  Kernel(const Grid& grid, const Propagation& propagation, double span, double cutoff = 1e-7);

  Vector apply(const Eigen::Ref<const Vector>& field) const;

  std::size_t size() const { return taps_.size(); }
  // The sum of the squared weights before decay: 1 if it only shifts, less the more it blurs.
  double concentration() const { return concentration_; }

 private:
  struct Tap {
    int x = 0;
    int y = 0;
    double weight = 0;
  };

  static std::vector<Tap> sample(const Grid& grid, const Propagation& propagation, double span,
                                 double cutoff);

  Grid grid_;
  std::vector<Tap> taps_;
  int reach_x_ = 0;
  int reach_y_ = 0;
  double concentration_ = 0;
};

}  // namespace patina::surface
