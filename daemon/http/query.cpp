#include "daemon/http/query.h"

#include <algorithm>
#include <charconv>

#include <fmt/core.h>

#include "core/base/text.h"

namespace patina {
namespace {

std::string percent_decoded(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    unsigned char byte = 0;
    const bool escape = text.front() == '%' && text.size() >= 3 &&
                        std::from_chars(&text[1], text.data() + 3, byte, 16).ptr == text.data() + 3;
    if (!escape) byte = text.front() == '+' ? ' ' : text.front();
    plain += static_cast<char>(byte);
    text.remove_prefix(escape ? 3 : 1);
  }
  return plain;
}

std::string percent_encoded(std::string_view text) {
  std::string encoded;
  for (const char c : text) {
    const bool plain = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
                       c == '-' || c == '_' || c == '.';
    encoded += plain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<unsigned char>(c));
  }
  return encoded;
}

}  // namespace

Query::Query(std::string_view text) {
  for (const std::string_view pair : split(text, '&')) {
    const std::size_t equals = pair.find('=');
    if (equals == std::string_view::npos) continue;
    parameters_.emplace_back(percent_decoded(pair.substr(0, equals)),
                             percent_decoded(pair.substr(equals + 1)));
  }
}

std::string Query::get(std::string_view name) const {
  const auto found = std::ranges::find(parameters_, name, &Parameter::first);
  return found == parameters_.end() ? "" : found->second;
}

Query Query::with(std::string_view name, std::string_view value) const {
  Query query = *this;
  std::erase_if(query.parameters_, [name](const Parameter& old) { return old.first == name; });
  if (!value.empty()) query.parameters_.emplace_back(name, value);
  return query;
}

std::string Query::text() const {
  std::string text;
  for (const auto& [name, value] : parameters_) {
    text += fmt::format("{}{}={}", text.empty() ? '?' : '&', percent_encoded(name),
                        percent_encoded(value));
  }
  return text;
}

}  // namespace patina
