#include "core/report/fleet/work_list.h"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include <fmt/core.h>

#include "core/base/text.h"

namespace patina {
namespace {

constexpr Duration kWorkWeek = 7 * kDay;
constexpr Duration kWorkMonth = 30 * kDay;

WorkItem item_of(const SiteView& site, const PlatformView& platform, std::string_view panel,
                 Time now) {
  WorkItem item{&site, &platform, panel, platform.plan_for(panel)};
  if (const auto view = find_panel(platform, panel)) item.standing = view->standing();
  if (item.plan != nullptr) {
    item.period = period_of(*item.plan, now);
  } else if (item.standing <= Standing::probably_failed) {
    item.period = Period::overdue;
  }
  return item;
}

bool comes_before(const WorkItem& first, const WorkItem& second) {
  const auto rank = [](const WorkItem& item) {
    return std::tuple(item.period, item.panel.empty(),
                      item.period == Period::none ? item.standing : Standing::failed,
                      item.plan != nullptr);
  };
  if (rank(first) != rank(second)) return rank(first) < rank(second);
  return first.plan != nullptr && is_more_urgent(*first.plan, *second.plan);
}

}  // namespace

std::string_view name_of(Period period) {
  return std::array{"overdue", "week", "month", "later", "none"}.at(
      static_cast<std::size_t>(period));
}

std::string_view title_of(Period period) {
  return std::array{"Overdue", "This week", "This month", "Later", "No date"}.at(
      static_cast<std::size_t>(period));
}

Period period_of(const Plan& plan, Time now) {
  now = std::max(now, plan.as_of);  // A clock that is behind must not make work look far off.
  if (plan.is_overdue_at(now)) return Period::overdue;
  if (!plan.due) return Period::none;
  const Duration ahead = *plan.due - start_of_day(now);
  return ahead < kWorkWeek ? Period::week : ahead < kWorkMonth ? Period::month : Period::later;
}

std::vector<WorkItem> list_work(std::span<const SiteView> sites, Time now) {
  std::vector<WorkItem> items;
  std::vector<std::string_view> panels;
  for (const SiteView& site : sites) {
    for (const auto& platform : site.fleet) {
      panels.clear();
      for (const Plan& plan : platform->plans) panels.emplace_back(plan.panel);
      for (const Forecast& forecast : platform->forecasts) panels.emplace_back(forecast.panel);
      std::ranges::sort(panels);
      panels.erase(std::unique(panels.begin(), panels.end()), panels.end());
      if (panels.empty()) items.push_back({&site, platform.get()});
      for (const std::string_view panel : panels) {
        items.push_back(item_of(site, *platform, panel, now));
      }
    }
  }
  std::ranges::stable_sort(items, comes_before);
  return items;
}

bool matches(const WorkItem& item, std::span<const std::string_view> words) {
  std::string names =
      fmt::format("{} {}/{}", item.site->name, item.platform->status.platform, item.panel);
  if (const Plan* plan = item.plan) {
    names += fmt::format(" {} {} {}", plan->coating, plan->location, plan->asset);
  }
  names = to_lower(names);
  return std::ranges::all_of(
      words, [&names](std::string_view word) { return names.find(word) != std::string::npos; });
}

std::string_view name_of(Grouping grouping) {
  return std::array{"platform", "location", "asset", "none"}.at(static_cast<std::size_t>(grouping));
}

std::string_view group_of(const WorkItem& item, Grouping grouping) {
  if (grouping == Grouping::platform) return item.platform->status.platform;
  if (grouping == Grouping::none || item.plan == nullptr) return {};
  return grouping == Grouping::location ? item.plan->location : item.plan->asset;
}

void gather_groups(std::vector<WorkItem>& items, Grouping grouping) {
  if (grouping == Grouping::none) return;
  std::map<std::tuple<Period, const SiteView*, std::string_view>, std::size_t> places;
  std::vector<std::vector<WorkItem>> groups;
  for (const WorkItem& item : items) {
    const auto [place, is_new] =
        places.try_emplace({item.period, item.site, group_of(item, grouping)}, groups.size());
    if (is_new) groups.emplace_back();
    groups[place->second].push_back(item);
  }
  items.clear();
  for (const auto& group : groups) items.insert(items.end(), group.begin(), group.end());
}

}  // namespace patina
