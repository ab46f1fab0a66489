#include "daemon/http/frame.h"

#include <utility>

#include "core/report/page.h"
#include "daemon/http/record_form.h"

namespace patina {
namespace {

constexpr std::string_view kIcon =
    "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 16 16'>"
    "<rect width='16' height='16' rx='3' fill='#17756d'/>"
    "<path d='M2 7h3V5h6v2h3v2h-3v2H5V9H2z' fill='#fff'/></svg>";

HttpRoute asset(std::string path, std::string_view content, const char* type) {
  return {std::move(path), HttpRoute::Lane::quick, [content, type](const Query&) {
            return Response{200, std::string(content), type};
          }};
}

}  // namespace

Response framed_page(const Frame& frame, std::string_view title, const Html& content,
                     const Query& query) {
  const Html head(
      "<link rel='stylesheet' href='page.css'><link rel='icon' href='icon.svg'>"
      "<script src='times.js' defer></script><script src='charts.js' defer></script>"
      "<script src='refresh.js' defer></script>"
      "<noscript><meta http-equiv='refresh' content='30'></noscript>");
  const std::string group = query.get("group");
  const Html body(
      "<header><a class='brand' href='./'>Patina</a><form action='./' role='search'>"
      "<input type='search' name='q' value='{}' placeholder='Search the fleet' "
      "aria-label='Find a platform, panel, location, asset or coating'>{}</form>"
      "<p id='offline' class='notice critical' role='alert' hidden><b>Out of date.</b> "
      "Patina has not answered since <time></time>.</p></header>\n<main>{}{}</main>\n"
      "<footer><span id='zone'>Times are UTC</span><nav>{}</nav></footer>{}",
      query.get("q"),
      group.empty() ? Html() : Html("<input type='hidden' name='group' value='{}'>", group),
      frame.notices, content, frame.links, frame.form);
  return {200, linked_page(fmt::format("{} · Patina", title), head, body),
          "text/html; charset=utf-8"};
}

std::vector<HttpRoute> asset_routes() {
  constexpr const char* kScript = "text/javascript; charset=utf-8";
  return {asset("/page.css", kStyleSheet, "text/css; charset=utf-8"),
          asset("/refresh.js", kRefreshScript, kScript),
          asset("/charts.js", kChartsScript, kScript),
          asset("/times.js", kTimesScript, kScript),
          asset("/record.css", kRecordStyle, "text/css; charset=utf-8"),
          asset("/record.js", kRecordScript, kScript),
          asset("/icon.svg", kIcon, "image/svg+xml")};
}

}  // namespace patina
