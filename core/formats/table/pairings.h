#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace patina {

// The two sides of an option's NAME=VALUE. Throws a UsageError if it has no "=", or if a name is
// given two values.
struct Pairing {
  std::string name;
  std::string value;
};
std::vector<Pairing> pairings(const std::vector<std::string>& texts, std::string_view option);
std::optional<std::string> paired_with(std::string_view name, const std::vector<Pairing>& pairs);

}  // namespace patina
