#include "daemon/http/site.h"

#include <algorithm>
#include <iterator>

#include "daemon/http/api.h"
#include "daemon/http/chart_cache.h"
#include "daemon/http/metrics.h"
#include "daemon/http/pages.h"
#include "daemon/http/record_form.h"
#include "daemon/http/work_page.h"

namespace patina {
namespace {

// Losing the broker is not ill health: the daemon reconnects, and a restart would not help.
Response health(const DaemonStats& stats) {
  std::string body;
  if (!stats.storage_error().empty()) body = "cannot store inputs: " + stats.storage_error() + '\n';
  for (const std::string& fault : stats.faults()) body += fault + '\n';
  const bool healthy = body.empty();
  if (healthy) body = "ok\n";
  if (!stats.connected) body += "not connected to the broker\n";
  for (const std::string& warning : stats.warnings()) body += "warning: " + warning + '\n';
  return {healthy ? 200U : 503U, body};
}

}  // namespace

class Site::Parts {
 public:
  Parts(const Server::Options& options, SiteSources sources)
      : sources_(std::move(sources)), server_(options, routes(), sources_.writes) {}
  ~Parts() { charts_.stop(); }

  std::string address() const { return server_.address(); }

 private:
  std::vector<HttpRoute> routes() {
    using enum HttpRoute::Lane;
    std::vector<HttpRoute> all = {
        {"/healthz", instant, [this](const Query&) { return health(sources_.stats()); }},
        {"/metrics", quick, [this](const Query&) { return metrics(); }},
        {"/api/v1/forecasts", quick,
         [this](const Query& query) { return forecasts_response(sources_.fleet(), query); }},
        {"/api/v1/inspections", quick,
         [this](const Query& query) { return inspections_response(sources_.fleet(), query); }},
        {"/", quick, [this](const Query& query) { return front(query); }},
        {"/panel", slow, [this](const Query& query) { return panel(query); }},
        {"/exposure", slow,
         [this](const Query&) { return exposure_page(frame(), sources_.fleet()); }},
    };
    std::ranges::move(list_routes([this] { return sites(); }, sources_.now),
                      std::back_inserter(all));
    std::ranges::move(asset_routes(), std::back_inserter(all));
    return all;
  }

  std::vector<SiteView> sites() const { return {{sources_.fleet()}}; }

  Frame frame() const {
    Frame frame = gateway_frame(sources_.stats());
    if (!sources_.writes.empty()) frame.form = record_form(sources_.coatings());
    return frame;
  }

  Response metrics() const {
    return {200, metrics_text(sources_.stats(), sources_.fleet()),
            "text/plain; version=0.0.4; charset=utf-8"};
  }

  Response front(const Query& query) const {
    const std::vector<SiteView> own = sites();
    if (!own.front().fleet.empty()) return work_page(frame(), own, query, sources_.now());
    return welcome_page(frame(), sources_.broker, sources_.topic_prefix, sources_.stats());
  }

  Response panel(const Query& query) {
    const std::string platform = query.get("platform");
    const std::string name = query.get("panel");
    const FleetViews fleet = sources_.fleet();
    const auto view = std::ranges::find_if(
        fleet, [&platform](const auto& other) { return other->status.platform == platform; });
    const auto found = view == fleet.end() ? std::nullopt : find_panel(**view, name);
    if (!found) return missing_panel_page(frame(), platform, name);

    const auto& [charts, remark] = charts_.charts_of(*view, *found);
    return panel_page(frame(), *found, charts, remark, query, sources_.now());
  }

  SiteSources sources_;
  ChartCache charts_{sources_};
  Server server_;  // Last, so that its threads end first.
};

Site::Site(const Server::Options& options, SiteSources sources)
    : parts_(std::make_unique<Parts>(options, std::move(sources))) {}

Site::~Site() = default;

std::string Site::address() const {
  return parts_->address();
}

}  // namespace patina
