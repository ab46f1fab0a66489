#pragma once

// What all pages have in common. Links are relative, so that a proxy can serve the site under any
// path.

#include <string>
#include <string_view>
#include <vector>

#include "core/report/html.h"
#include "daemon/http/server.h"

namespace patina {

// These are the texts of the scripts beside this file.
extern const std::string_view kRefreshScript;
extern const std::string_view kChartsScript;
extern const std::string_view kTimesScript;

// What a site puts around each of its pages.
struct Frame {
  Html notices;  // They come before the content.
  Html links;    // They follow the footer's note on times.
  Html form;     // It lies outside the content, where a refresh leaves it alone.
};

// The search box shows the words of `query`, and a new search keeps its grouping.
Response framed_page(const Frame& frame, std::string_view title, const Html& content,
                     const Query& query = {});

// The style sheet, the scripts and the icon.
std::vector<HttpRoute> asset_routes();

}  // namespace patina
