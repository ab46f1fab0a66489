#pragma once

#include <optional>
#include <span>

#include "core/methods/events/trace.h"

namespace patina {

struct Decay {
  double tau_h = 0;
  double offset = 0;     // B.
  double r_squared = 0;  // The share of the samples' variance that the fit explains.
};

// Fits y = A·exp(-t/τ) + B, with B ≥ 0, to samples at any spacing. Empty if there are fewer than
// four, if they do not decay, or if they decay too fast for their spacing to show how fast.
std::optional<Decay> fit_decay(std::span<const Sample> samples);

}  // namespace patina
