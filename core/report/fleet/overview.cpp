#include "core/report/fleet/overview.h"

#include <algorithm>
#include <tuple>
#include <vector>

#include "core/base/text.h"
#include "core/report/fleet/exposure_section.h"
#include "core/report/fleet/labels.h"
#include "core/report/fleet/recorded.h"
#include "core/report/format.h"

namespace patina {
namespace {

constexpr std::size_t kMostNotices = 100;

struct SiteAlarm {
  const SiteView* site;
  const Alarm* alarm;
};

std::vector<SiteAlarm> gravest_first(std::span<const SiteView> sites) {
  std::vector<SiteAlarm> alarms;
  for (const SiteView& site : sites) {
    for (const auto& platform : site.fleet) {
      for (const Alarm& alarm : platform->alarms) alarms.push_back({&site, &alarm});
    }
  }
  std::ranges::stable_sort(alarms, std::greater(), [](const SiteAlarm& one) {
    return std::tuple(!one.alarm->acknowledged, one.alarm->severity, one.alarm->time);
  });
  return alarms;
}

Html subject_name(const SiteView& site, std::string_view platform, std::string_view panel = "") {
  return Html("<b>{}{}{}{}{}</b>", site.name, site.name.empty() ? "" : ": ", platform,
              panel.empty() ? "" : " / ", panel);
}

Html alarm_counts(std::span<const SiteAlarm> alarms) {
  if (alarms.empty()) return {};
  Html counts("{} ", count_of(alarms.size(), "alarm"));
  for (const Severity severity : {Severity::critical, Severity::warning}) {
    const auto count = std::ranges::count_if(alarms, [severity](const SiteAlarm& one) {
      return one.alarm->severity == severity && !one.alarm->acknowledged;
    });
    if (count > 0) counts.add("<span class='badge {0}'>{1} {0}</span> ", name_of(severity), count);
  }
  const auto seen = std::ranges::count_if(
      alarms, [](const SiteAlarm& one) { return one.alarm->acknowledged.has_value(); });
  if (seen > 0) counts.add("<small>{} acknowledged</small> ", seen);
  return counts;
}

}  // namespace

Html fleet_summary(std::span<const SiteView> sites, std::span<const WorkItem> items) {
  std::size_t platforms = 0;
  std::optional<Time> newest;
  for (const SiteView& site : sites) {
    platforms += site.fleet.size();
    newest = std::max(newest, newest_data(site));
  }
  const auto panels = static_cast<std::size_t>(
      std::ranges::count_if(items, [](const WorkItem& item) { return !item.panel.empty(); }));
  return Html("<p class='summary'>{} on {}. {}</p>", count_of(panels, "panel"),
              count_of(platforms, "platform"),
              newest ? Html("Newest data: {}.", value_html(*newest)) : Html());
}

Html fleet_notices(std::span<const SiteView> sites, bool unfolded) {
  const std::vector<SiteAlarm> alarms = gravest_first(sites);
  Html items;
  for (const auto& [site, alarm] : std::span(alarms).first(std::min(alarms.size(), kMostNotices))) {
    items.add("<li class='{}'>{} {} {} <small>{}</small>{}</li>",
              alarm->acknowledged ? "acknowledged" : "", badge(alarm->severity),
              subject_name(*site, alarm->platform, alarm->panel), alarm->text,
              value_html(alarm->time), acknowledgement(*alarm));
  }
  std::size_t faults = 0;
  for (const SiteView& site : sites) {
    for (const auto& platform : site.fleet) {
      for (const std::string& fault : platform->status.recent_faults()) {
        if (++faults > kMostNotices) continue;
        items.add("<li>{} {} {}</li>", tag("sensor fault"),
                  subject_name(site, platform->status.platform), fault);
      }
    }
  }
  if (items.empty()) return {};
  if (std::max(alarms.size(), faults) > kMostNotices) {
    items.add("<li><small>Only the first {} of each are listed.</small></li>", kMostNotices);
  }
  return Html("<details id='notices' class='card'{}><summary>{}{}</summary><ul>{}</ul></details>",
              unfolded ? " open" : "", alarm_counts(alarms),
              faults > 0 ? Html("<span>{}</span>", count_of(faults, "sensor fault")) : Html(),
              items);
}

Html fleet_exposure(const FleetViews& fleet, Hover hover) {
  std::vector<const SiteExposure*> sites;
  for (const auto& platform : fleet) {
    if (!platform->retired) sites.push_back(&platform->exposure);
  }
  return exposure_section(sites, hover);
}

}  // namespace patina
