#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace patina {

struct Endpoint {
  std::string host;
  std::uint16_t port = 0;
};

// HOST:PORT, where an IPv6 host is in brackets. The host is given without them.
std::optional<Endpoint> parse_endpoint(std::string_view text);

}  // namespace patina
