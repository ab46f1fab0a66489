#include "core/report/fleet/site_view.h"

#include <algorithm>
#include <array>

#include "core/base/text.h"
#include "core/report/format.h"

namespace patina {
namespace {

struct LinkWords {
  std::string_view name;
  std::string_view title;
  std::string_view cause;
};

constexpr auto kLinkWords = std::to_array<LinkWords>({
    {"connected", "Connected", ""},
    {"cut_off", "Cut off", "The link to the site is down."},
    {"offline", "Gateway offline", "A daemon of the site is not running."},
    {"silent", "Silent", "No recent reading has come from the site."},
    {"incomplete", "Incomplete",
     "Some of the site's messages are unreadable, or too many to keep."},
    {"unknown", "Link unknown", "The state of the link to the site is not known."},
});

const LinkWords& words_of(Link link) {
  return kLinkWords.at(static_cast<std::size_t>(link));
}

// A site chooses this address, so it is a link only if it is a web page that others could reach.
Html gateway_name(const GatewayStatus& gateway) {
  const auto begins = [&gateway](std::string_view start) {
    return gateway.http.starts_with(start);
  };
  const std::array<std::string_view, 3> local = {"http://127.", "http://0.0.0.0", "http://[::"};
  if (!gateway.online) return Html("<bdi>{}</bdi> <small>offline</small>", gateway.id);
  return begins("http://") && std::ranges::none_of(local, begins)
             ? Html("<a href='{}'><bdi>{}</bdi></a>", gateway.http, gateway.id)
             : Html("<bdi>{}</bdi>", gateway.id);
}

}  // namespace

std::string_view name_of(Link link) {
  return words_of(link).name;
}

std::string_view title_of(Link link) {
  return words_of(link).title;
}

std::optional<Time> newest_data(const SiteView& site) {
  std::optional<Time> newest;
  for (const auto& platform : site.fleet) {
    newest = std::max(newest, platform->status.last_reading);
    for (const Forecast& forecast : platform->forecasts)
      newest = std::max(newest, {forecast.as_of});
  }
  return newest;
}

Html link_notices(std::span<const SiteView> sites) {
  Html notices;
  for (std::size_t index = 1; index < kLinkWords.size(); ++index) {
    std::vector<std::string> names;
    for (const SiteView& site : sites) {
      if (site.link == static_cast<Link>(index)) names.push_back(site.name);
    }
    if (names.empty()) continue;
    notices.add(
        "<p class='notice critical'><b>{}: {}.</b> {} Panels there may have failed since the data "
        "that is shown.</p>",
        kLinkWords[index].title, list_of(names, "and"), kLinkWords[index].cause);
  }
  return notices;
}

Html sites_table(std::span<const SiteView> sites) {
  Html rows;
  for (const SiteView& site : sites) {
    Html gateways;
    for (const GatewayStatus& gateway : site.gateways) {
      gateways.add("{}{}", gateways.empty() ? "" : ", ", gateway_name(gateway));
    }
    const std::optional<Time> newest = newest_data(site);
    rows.add(
        "<tr><td><b><bdi>{}</bdi></b></td><td><span class='badge {}'>{}</span></td>"
        "<td class='number'>{}</td><td>{}</td><td>{}</td></tr>\n",
        site.name, site.link == Link::connected ? "ok" : "critical", title_of(site.link),
        site.fleet.size(), newest ? value_html(*newest) : Html(), gateways);
  }
  return Html(
      "<section class='card' id='sites'><div class='scroll'><table><thead><tr><th>Site</th>"
      "<th>Link</th><th class='number'>Platforms</th><th>Newest data</th><th>Gateways</th></tr>"
      "</thead><tbody>{}</tbody></table></div></section>",
      rows);
}

}  // namespace patina
