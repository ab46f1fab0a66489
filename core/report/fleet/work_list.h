#pragma once

// The panels of a fleet, in the order in which their work falls due.

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/domain/plan.h"
#include "core/report/fleet/site_view.h"

namespace patina {

// A week is today and the 6 days after it, and a month is today and the 29 after it.
enum class Period : std::uint8_t { overdue, week, month, later, none };
inline constexpr std::array kPeriods = {Period::overdue, Period::week, Period::month, Period::later,
                                        Period::none};
std::string_view name_of(Period period);
std::string_view title_of(Period period);
Period period_of(const Plan& plan, Time now);

// One row of the list. It points into a SiteView, which must outlive it.
struct WorkItem {
  const SiteView* site = nullptr;
  const PlatformView* platform = nullptr;
  std::string_view panel;      // It is empty for a platform that has no panel.
  const Plan* plan = nullptr;  // It is null there too, and where a gateway publishes no plans.
  Standing standing = Standing::not_known;
  Period period = Period::none;
};

// By period, and then in the order of is_more_urgent(). Rows with no date go by their standing.
std::vector<WorkItem> list_work(std::span<const SiteView> sites, Time now);

// Whether each of the words, in lower case, is part of a name of the item or of its coating.
bool matches(const WorkItem& item, std::span<const std::string_view> words);

// What the jobs of one visit have in common.
enum class Grouping : std::uint8_t { platform, location, asset, none };
inline constexpr std::array kGroupings = {Grouping::platform, Grouping::location, Grouping::asset,
                                          Grouping::none};
std::string_view name_of(Grouping grouping);
std::string_view group_of(const WorkItem& item, Grouping grouping);  // Empty if it has none.

// Within each period, moves the items of a group up to its most urgent one. A group is of one site.
void gather_groups(std::vector<WorkItem>& items, Grouping grouping);

}  // namespace patina
