#pragma once

// A chart's numbers, as attributes from which the page's script shows those under the pointer.

#include "core/report/chart.h"
#include "core/report/html.h"
#include "core/report/shapes.h"

namespace patina {

// An empty SVG group for each series and band. Its points are "x,y" or "x,low,high", separated by
// spaces. A long series is thinned to the lowest and highest point of each narrow column.
Html hover_values(const Chart& chart, const Plane& plane);

}  // namespace patina
