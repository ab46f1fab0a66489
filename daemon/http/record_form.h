#pragma once

// What a site that takes writes adds to each of its pages.

#include <span>
#include <string>
#include <string_view>

#include "core/report/html.h"

namespace patina {

extern const std::string_view kRecordScript;  // record.js
extern const std::string_view kRecordStyle;   // record.css

// The one form for every write, which the buttons of core/report/fleet/recorded.h open. It belongs
// outside <main>, so that a refresh loses nothing that is being typed. It suggests the `coatings`.
Html record_form(std::span<const std::string> coatings);

}  // namespace patina
