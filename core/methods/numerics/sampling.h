#pragma once

#include <span>
#include <vector>

#include "core/base/random.h"

namespace patina {

// `count` indices, each about as often as its weight says. The weights sum to one, and `offset`
// lies between 0 and 1.
std::vector<std::size_t> systematic_sample(std::span<const double> weights, std::size_t count,
                                           double offset);

// The middles of `count` equally likely slices of the standard normal distribution, in order.
std::vector<double> normal_strata(std::size_t count);

// Unlike std::shuffle, the same with every standard library.
std::vector<double> shuffled(std::vector<double> values, Random& random);

}  // namespace patina
