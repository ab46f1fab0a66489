#include "core/report/fleet/work_table.h"

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "core/base/text.h"
#include "core/report/fleet/labels.h"
#include "core/report/fleet/window_strip.h"

namespace patina {
namespace {

constexpr double kLeastChanceShown = 0.05;

// A repair or an inspection has a reason to give, rather than a window to show.
bool shows_window(const WorkItem& item) {
  const Plan* plan = item.plan;
  return plan != nullptr && plan->window.front() && item.standing > Standing::probably_failed &&
         (plan->action == Action::schedule || plan->action == Action::none);
}

std::string_view why_of(const WorkItem& item) {
  if (item.plan != nullptr) return item.plan->why;
  return item.panel.empty() ? "A panel needs a current or a measurement, with a plausible time."
                            : "No plan has come from the gateway, which may be an older version.";
}

Html action_cell(const WorkItem& item) {
  const bool current = item.site->link == Link::connected;
  const Plan* plan = item.plan;
  Html html;
  if (plan != nullptr && plan->kind) {
    html.add("{} <small>{}</small>", badge(plan->action), to_lower(title_of(*plan->kind)));
    if (item.standing == Standing::not_known) html.add(" {}", badge(item.standing));
  } else if (!item.panel.empty()) {
    html += badge(current ? item.standing : std::min(item.standing, Standing::not_known));
  }
  if (!current) html += tag(to_lower(title_of(item.site->link)), "critical");
  const bool uncalibrated = plan != nullptr && plan->window.front() && !plan->calibrated;
  const bool partly = uncalibrated && is_decided_by_calibrated(*plan);
  if (partly) html += tag("partly uncalibrated");
  if (plan != nullptr && plan->unlike_fleet) html += tag("unusual exposure");
  html += caveats(uncalibrated && !partly, item.platform->status);
  return html;
}

Html due_cell(const WorkItem& item, Time now) {
  const Plan* plan = item.plan;
  if (plan == nullptr) return {};
  Html html = plan->due ? due_date(*plan, now) : Html();
  if (shows_window(item) && plan->p_failed >= kLeastChanceShown) {
    html.add("<small class='chance'>{} chance that it has failed</small>",
             chance_text(*plan->p_failed));
  }
  return html;
}

class WorkTable {
 public:
  WorkTable(std::span<const WorkItem> shown, std::span<const WorkItem> all,
            const WorkTableOptions& options)
      : options_(options), windows_(windows_of(shown)), strip_(windows_, options.now) {
    for (const WorkItem& item : all) {
      if (item.period <= Period::month) ++due_soon_[key_of(item)][index(item.period)];
    }
    while (!shown.empty()) {
      const WorkItem& first = shown.front();
      const auto end = std::ranges::find_if(shown, [&](const WorkItem& other) {
        return other.period != first.period || key_of(other) != key_of(first);
      });
      const auto size = static_cast<std::size_t>(end - shown.begin());
      add_group(shown.first(size));
      shown = shown.subspan(size);
    }
  }

  Html html() const {
    const std::array<std::string_view, kGroupings.size()> headings = {"Platform", "Location",
                                                                      "Asset", ""};
    return Html(
        "<table class='fleet'><thead><tr>{}<th class='name'>Panel</th><th class='state'>Action</th>"
        "<th class='when'>Due</th><th class='span'>{}</th></tr></thead>\n{}</table>{}",
        grouped() ? Html("<th>{}</th>", headings.at(index(options_.grouping))) : Html(),
        windows_.empty() ? Html("Why") : strip_.axis(), rows_,
        windows_.empty() ? Html() : WindowStrip::key());
  }

 private:
  using GroupKey = std::pair<const SiteView*, std::string_view>;

  static std::size_t index(auto choice) { return static_cast<std::size_t>(choice); }
  static std::vector<DatedWindow> windows_of(std::span<const WorkItem> items) {
    std::vector<DatedWindow> windows;
    for (const WorkItem& item : items) {
      if (shows_window(item)) windows.push_back(dated_window(*item.plan));
    }
    return windows;
  }

  bool grouped() const { return options_.grouping != Grouping::none; }
  GroupKey key_of(const WorkItem& item) const {
    return {item.site, group_of(item, options_.grouping)};
  }

  void add_group(std::span<const WorkItem> group) {
    const Period period = group.front().period;
    if (std::exchange(period_, period) != period) {
      rows_.add("<tbody class='period {}'><tr><th colspan='{}'><h2>{}</h2></th></tr></tbody>\n",
                name_of(period), grouped() ? 5 : 4, title_of(period));
    }
    rows_.add("<tbody>");
    for (const WorkItem& item : group) {
      rows_.add(
          "<tr class='{0}' data-period='{0}'>{1}<td class='name'>{2}</td><td class='state'>{3}</td>"
          "<td class='when'>{4}</td>{5}</tr>\n",
          name_of(period), grouped() && &item == group.data() ? group_cell(group) : Html(),
          name_cell(item), action_cell(item), due_cell(item, options_.now), span_cell(item));
    }
    rows_.add("</tbody>");
  }

  // The other names that all of a group's panels share.
  std::string shared_names(std::span<const WorkItem> group) const {
    std::vector<std::string> names;
    if (!group.front().site->name.empty()) names.push_back(group.front().site->name);
    for (const Grouping other : {Grouping::asset, Grouping::location}) {
      const std::string_view name = group_of(group.front(), other);
      const auto shares = [&](const WorkItem& item) { return group_of(item, other) == name; };
      if (other != options_.grouping && !name.empty() && std::ranges::all_of(group, shares)) {
        names.emplace_back(name);
      }
    }
    return join(names, " · ");
  }

  Html group_cell(std::span<const WorkItem> group) const {
    const WorkItem& first = group.front();
    const std::string_view name = group_of(first, options_.grouping);
    Html html = name.empty() ? Html("No {}", name_of(options_.grouping))
                             : linked(options_.group_link(first), Html("<bdi>{}</bdi>", name));
    const auto counts = due_soon_.find(key_of(first));
    if (!name.empty() && first.period < Period::month && counts != due_soon_.end()) {
      std::size_t more = 0;
      for (std::size_t i = index(first.period) + 1; i < counts->second.size(); ++i) {
        more += counts->second[i];
      }
      if (more > 0) html.add(" <span class='more'>+{} this month</span>", more);
    }
    return Html("<th class='group' scope='rowgroup' rowspan='{}'>{}<small>{}</small></th>",
                group.size(), html, shared_names(group));
  }

  Html name_cell(const WorkItem& item) const {
    Html name;
    if (!grouped() && !item.site->name.empty()) name.add("<bdi>{}</bdi>: ", item.site->name);
    if (options_.grouping != Grouping::platform) {
      name.add("<bdi>{}</bdi>{}", item.platform->status.platform, item.panel.empty() ? "" : " / ");
    } else if (!item.panel.empty()) {
      name.add("Panel ");
    }
    if (item.panel.empty()) return name.add(" <small>No panel yet</small>");
    name.add("<bdi>{}</bdi>", item.panel);
    return Html("{} <small class='coating-name'>{}</small>",
                linked(options_.panel_link(item), name),
                item.plan != nullptr ? item.plan->coating : "");
  }

  Html span_cell(const WorkItem& item) const {
    if (!shows_window(item)) return Html("<td class='span'><small>{}</small></td>", why_of(item));
    return Html("<td class='span' title='{0}'>{1}<small class='why'>{0}</small></td>", why_of(item),
                strip_.window(dated_window(*item.plan)));
  }

  const WorkTableOptions& options_;
  std::vector<DatedWindow> windows_;
  WindowStrip strip_;
  std::map<GroupKey, std::array<std::size_t, 3>> due_soon_;  // By period, up to a month.
  std::optional<Period> period_;
  Html rows_;
};

}  // namespace

Html work_table(std::span<const WorkItem> shown, std::span<const WorkItem> all,
                const WorkTableOptions& options) {
  return WorkTable(shown, all, options).html();
}

Html period_tiles(std::span<const WorkItem> items, std::optional<Period> chosen,
                  const std::function<std::string(Period)>& link) {
  Html tiles;
  for (const Period period : kPeriods) {
    const auto count = std::ranges::count(items, period, &WorkItem::period);
    tiles.add("<li class='{}{}'>{}</li>", count == 0 ? "empty" : name_of(period),
              period == chosen ? " chosen" : "",
              linked(link(period), Html("<div><b>{}</b>{}</div>", count, title_of(period))));
  }
  return Html("<ul class='tiles'>{}</ul>", tiles);
}

}  // namespace patina
