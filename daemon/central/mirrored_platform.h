#pragma once

// A platform's view, put together again from its retained topics.

#include <span>
#include <string_view>

#include "core/domain/notices.h"

namespace patina {

// The levels of a topic that follow out/{platform}/.
using OutputLevels = std::span<const std::string_view>;

// Whether the topic is that of a status, a plan, a forecast or an alarm, in JSON.
bool is_mirrored(OutputLevels levels);

// Takes in one message of such a topic; an empty one clears. It gives false if the payload cannot
// be read, or is about something else than its topic says.
bool apply_output(PlatformView& view, OutputLevels levels, std::string_view payload);

bool holds_nothing(const PlatformView& view);
std::size_t bytes_of(const PlatformView& view);  // Roughly, in memory.

}  // namespace patina
