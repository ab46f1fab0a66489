#pragma once

#include <vector>

#include "core/methods/metal_loss/futures.h"
#include "core/methods/metal_loss/wandering_model.h"

namespace patina::metal_loss {

// Each path draws a particle, then the parts from that particle's belief.
Futures wandering_futures(const WanderingOptions& options, const std::vector<Hypothesis>& particles,
                          double age);

}  // namespace patina::metal_loss
