#include "daemon/http/work_page.h"

#include <algorithm>
#include <string>
#include <vector>

#include "core/base/text.h"
#include "core/report/fleet/labels.h"
#include "core/report/fleet/overview.h"
#include "core/report/fleet/work_table.h"
#include "daemon/http/work_query.h"

namespace patina {
namespace {

constexpr std::size_t kRowsOnPage = 50;
constexpr std::size_t kRowsInPrint = 2000;  // So many make a page of about 3 MB.

// The first page of the list, with one parameter changed.
std::string list_address(const Query& query, std::string_view name, std::string_view value) {
  return "./" + query.with("page", "").with(name, value).text();
}

// What the list has been narrowed to, with a way back.
Html narrowing(const Query& query) {
  Html terms;
  const auto add = [&](std::string_view name, std::string_view label) {
    if (query.get(name).empty()) return;
    terms.add("{} <b><bdi>{}</bdi></b> · ", label, query.get(name));
  };
  for (const std::string_view name : kNameParameters) add(name, name);
  add("state", "state");
  add("q", "matching");
  if (terms.empty()) return {};
  return Html("<p class='notice'>Only {}<a href='./{}'>Show all</a></p>", terms,
              Query().with("group", query.get("group")).text());
}

Html list_tools(const Query& query, Grouping chosen) {
  Html choices;
  for (const Grouping grouping : kGroupings) {
    const std::string_view name = name_of(grouping);
    choices += choice_link(list_address(query, "group", grouping == Grouping::platform ? "" : name),
                           name, grouping == chosen);
  }
  const Query unpaged = query.with("page", "").with("print", "");
  return Html(
      "<nav class='tools'><span class='choices'>Group by {}</span><span>"
      "<a href='api/v1/plan{}' download='plan.csv'>Export CSV</a> · "
      "<a href='./{}'>{}</a></span></nav>",
      choices, unpaged.with("group", "").with("format", "csv").with("bom", "1").text(),
      unpaged.with("print", query.get("print").empty() ? "1" : "").text(),
      query.get("print").empty() ? "All rows, to print" : "In pages");
}

Html paged_table(std::span<const WorkItem> items, std::span<const WorkItem> all,
                 const WorkTableOptions& options, const Query& query) {
  if (items.empty()) return Html("<p>No panel matches. <a href='./'>Show them all</a></p>");
  const std::size_t size = query.get("print").empty() ? kRowsOnPage : kRowsInPrint;
  const std::size_t pages = (items.size() + size - 1) / size;
  const auto page = static_cast<std::size_t>(
      std::clamp(parse_number(query.get("page")).value_or(1), 1.0, static_cast<double>(pages)));
  const std::size_t first = (page - 1) * size;
  const auto shown = items.subspan(first, std::min(size, items.size() - first));
  Html html = work_table(shown, all, options);
  if (pages == 1) return html;

  const auto turn = [&](std::size_t to, std::string_view words) {
    if (to < 1 || to > pages) return Html();
    return Html("<a href='./{}'>{}</a>", query.with("page", std::to_string(to)).text(), words);
  };
  return html.add("<nav class='pages'>{}<span>{} to {} of {}</span>{}</nav>",
                  turn(page - 1, "More urgent"), first + 1, first + shown.size(), items.size(),
                  turn(page + 1, "Less urgent"));
}

WorkTableOptions table_options(const Query& query, Time now) {
  const Grouping grouping =
      choice_named(kGroupings, query.get("group")).value_or(Grouping::platform);
  WorkTableOptions options{.now = now, .grouping = grouping};
  options.panel_link = [](const WorkItem& item) {
    const Query names = Query().with("platform", item.platform->status.platform);
    return item.site->name.empty() ? "panel" + names.with("panel", item.panel).text() : "";
  };
  options.group_link = [grouping,
                        kept = Query().with("group", query.get("group"))](const WorkItem& item) {
    return list_address(kept.with("site", item.site->name), name_of(grouping),
                        group_of(item, grouping));
  };
  return options;
}

}  // namespace

Response work_page(const Frame& frame, std::span<const SiteView> sites, const Query& query,
                   Time now) {
  const std::vector<WorkItem> all = list_work(sites, now);
  Html content("<h1>Work list <small>{}</small></h1>{}{}", format_date(now),
               fleet_summary(sites, all), link_notices(sites));
  if (!sites.empty() && !sites.front().name.empty()) content += sites_table(sites);

  std::vector<WorkItem> items = all;
  narrow(items, query.with("due", ""));
  const std::optional<Period> chosen = choice_named(kPeriods, query.get("due"));
  content += narrowing(query);
  content += period_tiles(items, chosen, [&](Period period) {
    return list_address(query, "due", period == chosen ? "" : name_of(period));
  });
  content += fleet_notices(sites);

  const WorkTableOptions options = table_options(query, now);
  narrow(items, Query().with("due", query.get("due")));
  gather_groups(items, options.grouping);
  content.add("<section class='card'>{}{}</section>", list_tools(query, options.grouping),
              paged_table(items, all, options, query));
  return framed_page(frame, "Work list", content, query);
}

}  // namespace patina
