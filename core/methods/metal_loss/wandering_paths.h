#pragma once

#include <vector>

#include "core/methods/metal_loss/futures.h"
#include "core/methods/metal_loss/wandering_model.h"

namespace patina::metal_loss {

// What the record did as a whole.
struct Past {
  double first_age = 0;
  double age = 0;
  double coldness = 0;  // The mean.
  double gain = 0;      // In the charge's terms.
};

// Each path draws a particle, then the parts from that particle's belief.
Futures wandering_futures(const WanderingOptions& options, const std::vector<Hypothesis>& particles,
                          const Past& past);

}  // namespace patina::metal_loss
