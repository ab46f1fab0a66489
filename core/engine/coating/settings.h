#pragma once

#include "core/base/keys.h"
#include "core/domain/panel_context.h"
#include "core/methods/wlcusum/wlcusum.h"

namespace patina {

struct CoatingSettings {
  WlcusumOptions wlcusum;
};

void declare_keys(Keys& keys, CoatingSettings& settings);
// Throws an Error if settings that are each within bounds do not fit together.
void validate(const CoatingSettings& settings);
void apply_profile(Profile profile, CoatingSettings& settings);

}  // namespace patina
