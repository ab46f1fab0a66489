#pragma once

#include <string>
#include <string_view>

#include "core/domain/notices.h"
#include "core/report/html.h"

namespace patina {

std::string_view title_of(Kind kind);
std::string_view title_of(State state);
// A field of a forecast's details, with its unit.
std::string title_of_detail(std::string_view name);

// A shape and a word, so that colour is never the only sign.
Html badge(State state);
// What makes a forecast less to be trusted.
Html caveats(const Forecast& forecast, const PlatformStatus& status);

}  // namespace patina
