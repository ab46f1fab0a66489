#pragma once

#include <vector>

#include "core/methods/thickness/marginal.h"
#include "core/methods/thickness/sample.h"

namespace patina::thickness {

// One interval of the mean gauged depth, and the posterior weight of each spread of depth in it.
struct GridRow {
  double low = 0;
  double high = 0;
  std::vector<Marginal::Slab> spreads;

  double middle() const { return (low + high) / 2; }
};

// The joint posterior of the mean and the standard deviation of depth as gauged, for a sample
// without a fault. Two parameters need no MCMC: a grid is exact enough, and always the same.
std::vector<GridRow> posterior_grid(const Sample& sample);

}  // namespace patina::thickness
