#include "core/base/endpoint.h"

#include <charconv>

namespace patina {

std::optional<Endpoint> parse_endpoint(std::string_view text) {
  const std::size_t colon = text.rfind(':');
  if (colon == std::string_view::npos) return std::nullopt;
  std::string_view host = text.substr(0, colon);
  if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
  if (host.empty() || host.find_first_of("/ ") != std::string_view::npos) return std::nullopt;

  Endpoint endpoint{std::string(host)};
  const char* end = text.data() + text.size();
  const auto [stop, problem] = std::from_chars(text.data() + colon + 1, end, endpoint.port);
  if (problem != std::errc() || stop != end) return std::nullopt;
  return endpoint;
}

}  // namespace patina
