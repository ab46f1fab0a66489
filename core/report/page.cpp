#include "core/report/page.h"

#include "core/report/svg.h"

namespace patina {
namespace {

std::string whole_page(std::string_view title, std::string_view head, const Html& body) {
  return fmt::format(
      "<!doctype html>\n<html lang='en'><head><meta charset='utf-8'>"
      "<meta name='viewport' content='width=device-width, initial-scale=1'>{}{}</head>\n"
      "<body>{}{}</body></html>\n",
      Html("<title>{}</title>", title).markup(), head, marker_shapes().markup(), body.markup());
}

}  // namespace

std::string linked_page(std::string_view title, const Html& head, const Html& body) {
  return whole_page(title, head.markup(), body);
}

std::string self_contained_page(std::string_view title, const Html& content) {
  const std::string head = fmt::format(
      "<meta http-equiv='Content-Security-Policy' "
      "content=\"default-src 'none'; style-src 'unsafe-inline'\"><style>{}</style>",
      kStyleSheet);
  return whole_page(title, head,
                    Html("<header><span class='brand'>Patina</span></header>"
                         "<main><h1>{}</h1>{}</main>",
                         title, content));
}

}  // namespace patina
