#pragma once

// The one chart renderer. Text and markers are placed by percentages and only the data is
// stretched, so a chart fits any width with its labels at their normal size. Series differ by dash
// and shape as well as by colour. The looks are in page.css.

#include <span>

#include "core/report/chart.h"
#include "core/report/html.h"
#include "core/report/scale.h"

namespace patina {

Html draw(const Chart& chart);
Html draw(std::span<const Chart> charts);  // Side by side, where there is room.

// The labels of a horizontal axis, hanging from `y`: an SVG length.
Html tick_labels(std::span<const Tick> ticks, std::string_view y);
// What the charts' markers refer to: once in each page.
Html marker_shapes();

}  // namespace patina
