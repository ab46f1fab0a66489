#include "daemon/central/central_site.h"

#include <algorithm>
#include <iterator>

#include "core/base/text.h"
#include "daemon/http/api.h"
#include "daemon/http/work_page.h"

namespace patina {
namespace {

Response central_page(const SiteMirror& mirror, const Query& query, Time now) {
  Frame frame{.links = Html("<a href='api/v1/plan'>JSON</a><a href='healthz'>Health</a>")};
  for (const std::string& problem : mirror.problems()) {
    frame.notices.add("<p class='notice critical'><b>{}</b></p>", problem);
  }
  const std::vector<SiteView> sites = mirror.sites(now);
  if (!sites.empty()) return work_page(frame, sites, query, now);
  return framed_page(frame, "No sites yet",
                     Html("<h1>No sites yet</h1><p class='card'>Nothing has come from under "
                          "<code>sites/</code>. Check each gateway's bridge, and that "
                          "<code>mqtt.username</code> may read those topics.</p>"));
}

// As on a gateway, what a restart would not mend is named, but is not ill health.
Response central_health(const SiteMirror& mirror, Time now) {
  std::string body = "ok\n";
  for (const std::string& problem : mirror.problems()) body += "warning: " + problem + '\n';
  for (const SiteView& site : mirror.sites(now)) {
    if (site.link == Link::connected) continue;
    body += fmt::format("warning: {}: {}\n", printable(site.name), title_of(site.link));
  }
  return {200, body};
}

}  // namespace

std::vector<HttpRoute> central_routes(const SiteMirror& mirror, const std::function<Time()>& now) {
  std::vector<HttpRoute> routes = list_routes([&mirror, now] { return mirror.sites(now()); }, now);
  routes.push_back({"/", HttpRoute::Lane::quick, [&mirror, now](const Query& query) {
                      return central_page(mirror, query, now());
                    }});
  routes.push_back({"/healthz", HttpRoute::Lane::instant,
                    [&mirror, now](const Query&) { return central_health(mirror, now()); }});
  std::ranges::move(asset_routes(), std::back_inserter(routes));
  return routes;
}

}  // namespace patina
