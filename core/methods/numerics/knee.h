#pragma once

// A knee is an acceleration of damage that has not begun, so that the record gives no sign of it.

#include "core/methods/numerics/window.h"

namespace patina {

// What would take `steady` at a constant rate takes this long, if that rate begins to grow
// exponentially when the share `onset` of the way is gone. Times are in lengths of the record.
double time_with_knee(double steady, double onset);

// Brings p05 and p25 forward for a knee that comes with probability `chance`, anywhere on the way.
// The median and the late half stay what the record says. `age` is in the window's unit.
Window allow_for_knee(Window window, double age, double chance);

}  // namespace patina
