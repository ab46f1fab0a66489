#include "core/report/fleet/fleet_report.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>
#include <vector>

#include "core/base/text.h"
#include "core/report/fleet/labels.h"
#include "core/report/fleet/overview.h"
#include "core/report/fleet/recorded.h"
#include "core/report/fleet/work_table.h"
#include "core/report/format.h"
#include "core/report/page.h"

namespace patina {
namespace {

constexpr std::size_t kJobsOnFirstPage = 8;  // With more, it would not print on one sheet.

template <class Test>
std::size_t count_plans(std::span<const WorkItem> items, const Test& test) {
  return static_cast<std::size_t>(std::ranges::count_if(
      items, [&test](const WorkItem& item) { return item.plan != nullptr && test(*item.plan); }));
}

Html work_due(std::span<const WorkItem> items, const WorkTableOptions& options) {
  const auto end = std::ranges::upper_bound(items, Period::month, {}, &WorkItem::period);
  const std::span due(items.begin(), end);
  if (due.empty()) {
    return Html("<p class='outlook'>No work is planned for the next 30 days.</p>");
  }
  std::vector<std::string> counts;
  for (const auto& [action, noun] : {std::pair(Action::repair, "repair"),
                                     {Action::inspect, "inspection"},
                                     {Action::schedule, "scheduled job"}}) {
    const auto count =
        count_plans(due, [a = action](const Plan& plan) { return plan.action == a; });
    if (count > 0) counts.push_back(count_of(count, noun));
  }
  Html html("<p class='outlook'>Due within 30 days: <b>{}</b>.</p>{}", list_of(counts, "and"),
            work_table(due.first(std::min(due.size(), kJobsOnFirstPage)), {}, options));
  if (due.size() > kJobsOnFirstPage) {
    html.add("<p class='reason'>The <a href='#work'>work list</a> has {} more.</p>",
             due.size() - kJobsOnFirstPage);
  }
  return html;
}

// The median width of the calibrated 90 % windows, in days.
std::optional<double> usual_width(std::span<const WorkItem> items) {
  std::vector<double> widths;
  for (const WorkItem& item : items) {
    const Plan* plan = item.plan;
    if (plan == nullptr || !is_decided_by_calibrated(*plan) || plan->action == Action::repair)
      continue;
    if (!plan->window.front()) continue;
    widths.push_back(plan->window.back() ? to_days(*plan->window.back() - *plan->window.front())
                                         : kNever);
  }
  if (widths.empty()) return std::nullopt;
  std::ranges::sort(widths);
  const double median = widths[widths.size() / 2];
  return std::isfinite(median) ? std::optional(median) : std::nullopt;
}

Html trust_in(const SiteView& site, std::span<const WorkItem> items) {
  Html points;
  const auto add = [&points](std::size_t count, std::string_view noun, std::string_view lead,
                             std::string_view meaning) {
    if (count > 0) points.add("<li><b>{}: {}.</b> {}</li>", lead, count_of(count, noun), meaning);
  };
  const auto standing = [](const Plan& plan) { return plan.action != Action::repair; };
  const std::size_t calibrated = count_plans(
      items, [&](const Plan& plan) { return standing(plan) && is_decided_by_calibrated(plan); });
  std::string meaning =
      "If the models are right, one failure in 20 comes before its window begins.";
  if (const auto width = usual_width(items)) {
    meaning += fmt::format(" The usual window is {} wide.", span_text(*width));
  }
  add(calibrated, "panel", "Planned from a calibrated window", meaning);
  add(count_plans(items, standing) - calibrated, "panel", "Not calibrated",
      "No work is scheduled from a window that is based on built-in priors or on too little data. "
      "So a panel without a date is not necessarily safe.");

  double unseen = 0;
  for (const WorkItem& item : items) {
    if (item.plan != nullptr && standing(*item.plan)) unseen += item.plan->p_failed.value_or(0);
  }
  add(static_cast<std::size_t>(std::lround(unseen)), "panel", "Expected undetected failures",
      "This is the sum of each panel's chance, not counting the panels listed for repair.");
  const auto platforms = [&site](const auto& test) {
    return static_cast<std::size_t>(
        std::ranges::count_if(site.fleet, [&](const auto& view) { return test(view->status); }));
  };
  add(platforms([](const PlatformStatus& status) { return status.stale; }), "platform",
      "Readings ended early", "There is no data on what has happened there since.");
  add(platforms([](const PlatformStatus& status) { return !status.recent_faults().empty(); }),
      "platform", "Sensor faults", "They are listed before the work list.");
  return Html(
      "<ul class='points'>{}</ul><p class='reason'>This report does not test the models. "
      "<code>patina backtest</code> scores them against failures that are known.</p>",
      points);
}

}  // namespace

std::string fleet_report(std::string_view title, const SiteView& site,
                         std::span<const WorkItem> items, Time now,
                         std::span<const PanelSheet> sheets) {
  std::map<std::pair<const PlatformView*, std::string_view>, std::string> anchors;
  Html articles;
  for (const auto& [item, sheet] : sheets) {
    const std::string id = fmt::format("panel-{}", anchors.size() + 1);
    anchors[{item.platform, item.panel}] = '#' + id;
    articles.add(
        "<article class='sheet' id='{}'><h2><bdi>{}</bdi> / <bdi>{}</bdi></h2>{}</article>\n", id,
        item.platform->status.platform, item.panel, sheet);
  }
  WorkTableOptions options{.now = now, .grouping = Grouping::none};
  options.panel_link = [&anchors](const WorkItem& item) {
    const auto found = anchors.find({item.platform, item.panel});
    return found == anchors.end() ? "" : found->second;
  };

  Html content(
      "<div class='first-page'>{}{}<section class='card'><h2>The work due</h2>{}</section>"
      "<section class='card'><h2>How far to trust it</h2>{}</section></div>",
      fleet_summary({&site, 1}, items), period_tiles(items, {}, [](Period) { return ""; }),
      work_due(items, options), trust_in(site, items));

  options.grouping = Grouping::platform;
  std::vector<WorkItem> gathered(items.begin(), items.end());
  gather_groups(gathered, options.grouping);
  content.add("{}<section class='card' id='work'><h2>Work list</h2>{}</section>{}{}{}",
              fleet_notices({&site, 1}, /*unfolded=*/true), work_table(gathered, items, options),
              fleet_history(site.fleet), fleet_exposure(site.fleet, Hover::off), articles);
  return self_contained_page(title, content);
}

}  // namespace patina
