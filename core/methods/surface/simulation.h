#pragma once

#include <cstdint>
#include <vector>

#include "core/methods/surface/model.h"
#include "core/methods/surface/scans.h"

namespace patina::surface {

// Scans at times 1, 2, … of a surface that is clean at time 0.
Scans simulate(const Grid& grid, const Model& model, const std::vector<Field>& covariates,
               int scans, std::uint64_t seed);

}  // namespace patina::surface
