#include "core/formats/table/pairings.h"

#include <utility>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/formats/table/cells.h"

namespace patina {
namespace {

// What follows an underscore may be a panel's name, and panels a and A are two.
bool is_same_name(std::string_view first, std::string_view second) {
  return first.find('_') == std::string_view::npos ? key_of(first) == key_of(second)
                                                   : first == second;
}

}  // namespace

std::vector<Pairing> pairings(const std::vector<std::string>& texts, std::string_view option) {
  std::vector<Pairing> pairs;
  for (const std::string_view text : texts) {
    const std::size_t equals = text.find('=', 1);
    if (equals == std::string_view::npos) {
      throw UsageError("{} does not have the form {}", in_quotes(text), option);
    }
    Pairing pair{std::string(trim(text.substr(0, equals))),
                 std::string(trim(text.substr(equals + 1)))};
    for (const Pairing& earlier : pairs) {
      if (!is_same_name(earlier.name, pair.name) || earlier.value == pair.value) continue;
      throw UsageError("{} gives {} twice, as {} and as {}; keep one",
                       option.substr(0, option.find(' ')), printable(pair.name),
                       in_quotes(earlier.value), in_quotes(pair.value));
    }
    pairs.push_back(std::move(pair));
  }
  return pairs;
}

std::optional<std::string> paired_with(std::string_view name, const std::vector<Pairing>& pairs) {
  std::optional<std::string> value;
  for (const Pairing& pair : pairs) {
    if (key_of(pair.name) == key_of(name)) value = pair.value;
  }
  return value;
}

}  // namespace patina
