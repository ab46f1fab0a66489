#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace patina {

// Even of hexadecimal digits, so many hold 64 bits.
inline constexpr std::size_t kShortestSafeToken = 16;

// The token that writes need, from `file` or else from the systemd credential http-token. It is
// empty if the site is to be read-only. Throws an Error, which never quotes the file, if that has
// no usable token.
std::string read_token(const std::string& file);

// The time that this takes tells nothing of the token's content.
bool is_token(std::string_view given, std::string_view token);

}  // namespace patina
