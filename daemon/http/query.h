#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace patina {

// The part of an address after its question mark.
class Query {
 public:
  Query() = default;
  explicit Query(std::string_view text);

  std::string get(std::string_view name) const;  // Empty if it is not there.
  // A copy with `name` set, or left out if `value` is empty.
  Query with(std::string_view name, std::string_view value) const;
  std::string text() const;  // With its question mark, unless it is empty.

 private:
  using Parameter = std::pair<std::string, std::string>;

  std::vector<Parameter> parameters_;
};

}  // namespace patina
