#pragma once

#include <string>
#include <string_view>

#include "core/report/html.h"

namespace patina {

extern const std::string_view kStyleSheet;  // page.css

// A page that links to its style sheet and script in `head`.
std::string linked_page(std::string_view title, const Html& head, const Html& body);
// A page that needs nothing else, and may fetch nothing.
std::string self_contained_page(std::string_view title, const Html& content);

}  // namespace patina
