#pragma once

#include <vector>

#include "core/base/random.h"

namespace patina::thickness {

// A median and the central 95 % interval around it.
struct Estimate {
  double value = 0;
  double low = 0;
  double high = 0;
};

// The posterior of one quantity: the cells of a grid, each spreading its weight evenly over an
// interval, plus an independent normal error. What falls outside [0, ceiling] counts as its end.
class Marginal {
 public:
  struct Slab {
    double low = 0;
    double high = 0;
    double weight = 0;
  };

  Marginal() = default;
  // The weights need not sum to one, but one of them must be positive.
  Marginal(const std::vector<Slab>& slabs, double ceiling, double error_sd = 0);

  double cdf(double x) const;
  double quantile(double level) const;
  Estimate estimate() const;
  double mean() const;
  double sd() const;

  double error_sd() const { return error_sd_; }
  Marginal without_error() const { return {slabs_, ceiling_}; }
  double draw(Random& random) const;

 private:
  std::vector<Slab> slabs_;
  double ceiling_ = 0;
  double error_sd_ = 0;
};

}  // namespace patina::thickness
