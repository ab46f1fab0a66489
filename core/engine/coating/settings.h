#pragma once

#include "core/base/keys.h"
#include "core/domain/panel_context.h"
#include "core/methods/wlcusum/wlcusum.h"

namespace patina {

struct CoatingSettings {
  WlcusumOptions wlcusum;
};

void declare_keys(Keys& keys, CoatingSettings& settings);
void apply_profile(Profile profile, CoatingSettings& settings);

}  // namespace patina
