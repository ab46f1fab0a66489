#pragma once

#include <span>

#include "core/methods/growth/posterior.h"

namespace patina::growth {

// The index of the first rate of a second stage with a law of its own, or 0 where the evidence does
// not clearly favour one. The paper samples the switch and always keeps it.
std::size_t find_switch(std::span<const LogRate> rates, const Prior& prior);

}  // namespace patina::growth
