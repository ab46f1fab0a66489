#pragma once

#include <vector>

#include "core/formats/payloads/source.h"

namespace toml {
inline namespace v3 {
class node;
}
}  // namespace toml

namespace patina {

// Reads the [[sources]] tables. Throws an Error that names the line, the key and the cause.
std::vector<Source> read_sources(const toml::node& tables);

}  // namespace patina
