#include "daemon/http/work_query.h"

#include <array>
#include <string>

#include "core/base/text.h"

namespace patina {
namespace {

// In the order of kNameParameters.
std::array<std::string_view, kNameParameters.size()> names_of(const WorkItem& item) {
  return {item.site->name,
          item.platform->status.platform,
          item.panel,
          group_of(item, Grouping::location),
          group_of(item, Grouping::asset),
          item.plan != nullptr ? std::string_view(item.plan->coating) : ""};
}

}  // namespace

void narrow(std::vector<WorkItem>& items, const Query& query) {
  for (std::size_t i = 0; i < kNameParameters.size(); ++i) {
    const std::string wanted = query.get(kNameParameters[i]);
    if (wanted.empty()) continue;
    std::erase_if(items, [&](const WorkItem& item) { return names_of(item)[i] != wanted; });
  }
  if (const std::string search = to_lower(query.get("q")); !search.empty()) {
    const std::vector<std::string_view> words = split(search, ' ');
    std::erase_if(items, [&words](const WorkItem& item) { return !matches(item, words); });
  }
  if (const auto standing = choice_named(kStandings, query.get("state"))) {
    std::erase_if(items, [&](const WorkItem& item) {
      return item.panel.empty() || item.standing != standing;
    });
  }
  if (const auto period = choice_named(kPeriods, query.get("due"))) {
    std::erase_if(items, [&](const WorkItem& item) { return item.period != period; });
  }
}

}  // namespace patina
