#include "core/engine/plan/settings.h"

namespace patina {

void declare_keys(Keys& keys, PlanSettings& settings) {
  keys.add("plan.cost_ratio", settings.cost_ratio, {1, 1e6},
           "What a failure costs, as a multiple of planned work.");
  keys.add("plan.inspection_interval", settings.inspection_interval, kDay,
           "The longest time between inspections of a panel whose state the sensors cannot show.");
}

}  // namespace patina
