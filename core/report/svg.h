#pragma once

// The one chart renderer. Text and markers are placed by percentages and only the data is
// stretched, so a chart fits any width with its labels at their normal size. Series differ by dash
// and shape as well as by colour. The looks are in page.css.

#include <cstdint>
#include <span>

#include "core/report/chart.h"
#include "core/report/html.h"
#include "core/report/scale.h"

namespace patina {

// Whether a chart carries its numbers too, for a script to show under the pointer.
enum class Hover : std::uint8_t { off, on };

Html draw(const Chart& chart, Hover hover = Hover::off);
Html draw(std::span<const Chart> charts, Hover hover = Hover::off);  // Side by side, given room.

// The labels of a horizontal axis, hanging from `y`: an SVG length.
Html tick_labels(std::span<const Tick> ticks, std::string_view y);
// What the charts' markers refer to: once in each page.
Html marker_shapes();

}  // namespace patina
