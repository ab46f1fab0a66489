#pragma once

#include "core/base/keys.h"
#include "core/domain/panel_context.h"

namespace patina {

struct MetalLossSettings {};

void declare_keys(Keys& keys, MetalLossSettings& settings);
// Throws an Error if settings that are each within bounds do not fit together.
void validate(const MetalLossSettings& settings);

}  // namespace patina
