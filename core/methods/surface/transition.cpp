#include "core/methods/surface/transition.h"

#include <cmath>

namespace patina::surface {

Transition::Transition(const Series& series, const Propagation& propagation)
    : series_(series), decay_(propagation.decay) {
  double part = 0;
  for (const Series::Step& step : series.steps) {
    if (step.part != part) kernels_.emplace_back(series.grid, propagation, step.part);
    part = step.part;
    kernel_of_.push_back(kernels_.size() - 1);
  }
}

Vector Transition::carried(Index step, Vector start) const {
  for (int j = 0; j < step_at(step).parts; ++j) start = kernel_at(step).apply(start);
  return start;
}

Vector Transition::generated(Index step, const Vector& rate) const {
  Vector sum = rate;
  for (int j = 1; j < step_at(step).parts; ++j) sum = kernel_at(step).apply(sum) + rate;
  return step_at(step).part * sum;
}

// By Parseval's theorem, whitened Kʲ·ε has the variance Σ(weights of Kʲ)², whatever the covariance.
// That sum falls as 1/j for a wide kernel, and stays at 1 for one that only shifts.
double Transition::variance(Index step) const {
  const auto [parts, part] = step_at(step);
  const double concentration = kernel_at(step).concentration();
  double sum = 1;
  for (int j = 1; j < parts; ++j) {
    sum += std::exp(-2 * decay_ * part * j) * concentration / (j - (j - 1) * concentration);
  }
  return part * sum;
}

Vector rate_of_generation(const Grid& grid, const std::vector<Field>& covariates,
                          std::span<const double> beta) {
  const auto cells = static_cast<Index>(grid.cells());
  if (covariates.empty()) return Vector::Constant(cells, beta[0]);
  Vector rate = Vector::Zero(cells);
  for (std::size_t i = 0; i < covariates.size(); ++i) {
    rate += beta[i] * Eigen::Map<const Vector>(covariates[i].data(), cells);
  }
  return rate;
}

}  // namespace patina::surface
