#pragma once

#include "core/base/keys.h"
#include "core/base/time.h"

namespace patina {

struct PlanSettings {
  double cost_ratio = 10;
  Duration inspection_interval = 90 * kDay;
};

void declare_keys(Keys& keys, PlanSettings& settings);

}  // namespace patina
