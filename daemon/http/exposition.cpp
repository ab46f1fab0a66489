#include "daemon/http/exposition.h"

#include <fmt/core.h>

namespace patina {

Exposition& Exposition::counter(std::string_view name, std::string_view help) {
  return begin(name, "counter", help);
}

Exposition& Exposition::gauge(std::string_view name, std::string_view help) {
  return begin(name, "gauge", help);
}

Exposition& Exposition::histogram(std::string_view name, std::string_view help) {
  return begin(name, "histogram", help);
}

std::string Exposition::label(std::string_view name, std::string_view value) {
  std::string text = std::string(name) + "=\"";
  for (const char c : value) {
    if (c == '\\' || c == '"' || c == '\n') text += '\\';
    text += c == '\n' ? 'n' : c;
  }
  return text += '"';
}

Exposition& Exposition::begin(std::string_view name, std::string_view type, std::string_view help) {
  name_ = fmt::format("patina_{}", name);
  text_ += fmt::format("# HELP {0} {1}\n# TYPE {0} {2}\n", name_, help, type);
  return *this;
}

void Exposition::add_sample(double value, std::string_view labels, std::string_view suffix) {
  text_.append(name_).append(suffix);
  if (!labels.empty()) text_.append("{").append(labels).append("}");
  text_ += fmt::format(" {}\n", value);
}

}  // namespace patina
