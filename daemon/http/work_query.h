#pragma once

// The parameters by which both the page and the API narrow the work list.

#include <optional>
#include <string_view>
#include <vector>

#include "core/report/fleet/work_list.h"
#include "daemon/http/query.h"

namespace patina {

template <class Choice, std::size_t count>
std::optional<Choice> choice_named(const std::array<Choice, count>& choices,
                                   std::string_view name) {
  for (const Choice choice : choices) {
    if (name_of(choice) == name) return choice;
  }
  return std::nullopt;
}

// These parameters each ask for one name exactly.
inline constexpr auto kNameParameters =
    std::to_array<std::string_view>({"site", "platform", "panel", "location", "asset", "coating"});

// Keeps the items that fit those parameters, and q (words to find), state and due.
void narrow(std::vector<WorkItem>& items, const Query& query);

}  // namespace patina
