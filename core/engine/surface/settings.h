#pragma once

#include "core/base/keys.h"
#include "core/domain/panel_context.h"

namespace patina {

struct SurfaceSettings {};

void declare_keys(Keys& keys, SurfaceSettings& settings);
// Throws an Error if settings that are each within bounds do not fit together.
void validate(const SurfaceSettings& settings);

}  // namespace patina
