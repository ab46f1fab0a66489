#include "core/report/html.h"

#include "core/base/text.h"

namespace patina {

std::string Html::fill(std::string_view text) {
  std::string escaped;
  for (const char c : printable(text, std::string::npos)) {
    if (c == '<' || c == '>' || c == '&' || c == '"' || c == '\'') {
      escaped += fmt::format("&#{};", static_cast<int>(c));
    } else {
      escaped += c;
    }
  }
  return escaped;
}

}  // namespace patina
