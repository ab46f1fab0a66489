#pragma once

#include <string>
#include <string_view>

namespace patina {

// The first line of `file`, or if that is not named, of the systemd credential. It is empty if
// there is neither. Throws an Error if the file cannot be read.
std::string read_secret(const std::string& file, std::string_view credential);

}  // namespace patina
