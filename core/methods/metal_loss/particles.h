#pragma once

// What both filters do with weighted particles. A particle has a `log_weight`.

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "core/methods/metal_loss/options.h"

namespace patina::metal_loss {

// They sum to one.
template <class Particle>
std::vector<double> weights_of(const std::vector<Particle>& particles) {
  const double largest = std::ranges::max_element(particles, {}, &Particle::log_weight)->log_weight;
  std::vector<double> weights;
  weights.reserve(particles.size());
  double sum = 0;
  for (const auto& particle : particles) {
    sum += weights.emplace_back(std::exp(particle.log_weight - largest));
  }
  for (double& weight : weights) weight /= sum;
  return weights;
}

// Whether the effective number of particles has fallen below half.
inline bool degenerate(std::span<const double> weights) {
  double squares = 0;
  for (const double weight : weights) squares += weight * weight;
  return squares * static_cast<double>(weights.size()) > 2;
}

template <class Particle>
void resample(std::vector<Particle>& particles, const std::vector<std::size_t>& chosen) {
  std::vector<Particle> survivors;
  survivors.reserve(chosen.size());
  for (const std::size_t index : chosen) survivors.emplace_back(particles[index]).log_weight = 0;
  particles = std::move(survivors);
}

// The moments of a mixture in which `part` gives each particle's own.
template <class Particle, class Part>
Normal mixture(const std::vector<Particle>& particles, std::span<const double> weights, Part part) {
  double mean = 0;
  for (std::size_t i = 0; i < particles.size(); ++i) mean += weights[i] * part(particles[i]).mean;
  double variance = 0;
  for (std::size_t i = 0; i < particles.size(); ++i) {
    const Normal own = part(particles[i]);
    variance += weights[i] * (own.sd * own.sd + (own.mean - mean) * (own.mean - mean));
  }
  return {mean, std::sqrt(variance)};
}

// Rounding can leave a variance just below zero.
inline double root_of(double variance) {
  return std::sqrt(std::max(variance, 0.0));
}

// What a filter has learnt.
struct Parameters {
  Normal loss;
  Normal beta;
  std::optional<Normal> exponent;
  std::optional<Normal> phi;
  std::optional<double> charge_factor;  // Measured loss for each unit that the charge implies.
};

}  // namespace patina::metal_loss
