#include "daemon/http/pages.h"

#include <numeric>

#include "core/base/endpoint.h"
#include "core/base/text.h"
#include "core/report/fleet/overview.h"
#include "core/report/fleet/panel_sheet.h"

namespace patina {
namespace {

Html daemon_notices(const DaemonStats& stats) {
  Html html;
  if (!stats.storage_error().empty()) {
    html.add("<p class='notice critical'><b>Readings cannot be stored.</b> {}</p>",
             stats.storage_error());
  }
  if (!stats.connected) {
    html.add(
        "<p class='notice warning'><b>Not connected to the broker.</b> "
        "No readings arrive until it is back.</p>");
  }
  for (const std::string& fault : stats.faults()) {
    html.add("<p class='notice critical'><b>Output is delayed:</b> {}</p>", fault);
  }
  for (const std::string& warning : stats.warnings()) {
    html.add("<p class='notice warning'><b>Needs attention:</b> {}</p>", warning);
  }
  return html;
}

// mosquitto_pub's options for a broker such as "tcp://localhost:1883".
std::string host_options(std::string_view broker) {
  const auto endpoint = parse_endpoint(broker.substr(broker.rfind('/') + 1));
  return endpoint ? fmt::format("-h {} -p {}", endpoint->host, endpoint->port) : "";
}

}  // namespace

Frame gateway_frame(const DaemonStats& stats) {
  return {daemon_notices(stats),
          Html("<a href='exposure'>Exposure</a><a href='api/v1/forecasts'>JSON</a>"
               "<a href='metrics'>Metrics</a><a href='healthz'>Health</a>")};
}

Response welcome_page(const Frame& frame, std::string_view broker, std::string_view topic_prefix,
                      const DaemonStats& stats) {
  Html content("<h1>No panels yet</h1>");
  const auto rejected =
      std::accumulate(stats.rejected.begin(), stats.rejected.end(), std::uint64_t{0});
  if (rejected > 0) {
    content.add(
        "<p class='notice warning'><b>{} rejected.</b> <code>patina check</code> says why.</p>",
        count_of(rejected, "input"));
  }
  content.add(
      "<section class='card'><h2>Send a reading</h2><p>Units are %, °C, µS and µA. Each name under "
      "<code>zra</code> is a panel. Add the options for your broker's password or TLS, if any.</p>"
      "<pre>mosquitto_pub {0} -q 1 -t '{1}/in/dock-01/readings' \\\n  -m '{2}'</pre></section>"
      "<section class='card'><h2>Or send a simulated fleet</h2>"
      "<p>It stays in the database like any other, so do this only on a gateway for trials.</p>"
      "<pre>patina simulate -o fleet\npatina replay fleet/logs/*.csv --broker {3}</pre></section>"
      "<p class='reason'>This page changes by itself when the first panel arrives.</p>",
      host_options(broker), topic_prefix,
      R"({"rh": 81.5, "temperature": 24.1, "conductance": 9100, "zra": {"1": 0.42}})", broker);
  return framed_page(frame, "No panels yet", content);
}

Response panel_page(const Frame& frame, const PanelView& panel, const PanelCharts& charts,
                    std::string_view remark, const Query& query, Time now) {
  const Forecast& forecast = panel.foremost();
  const auto range_link = [&query](const TimeRange& range) {
    return "panel" + query.with("range", range.name).text() + "#readings";
  };
  Html content("<h1><a href='./{}'><bdi>{}</bdi></a> / <bdi>{}</bdi></h1>{}",
               Query().with("platform", forecast.platform).text(), forecast.platform,
               forecast.panel, panel_sheet(panel, charts, {now, range_link, query.get("range")}));
  if (!remark.empty()) content.add("<p class='notice'>{}</p>", remark);
  return framed_page(frame, fmt::format("{} / {}", forecast.platform, forecast.panel), content);
}

Response exposure_page(const Frame& frame, const FleetViews& fleet) {
  const Html sites = fleet_exposure(fleet, Hover::on);
  return framed_page(
      frame, "Exposure",
      Html("<h1>How severe each site is</h1>{}",
           sites.empty() ? Html("<p class='card'>Nothing has been measured yet.</p>") : sites));
}

Response missing_panel_page(const Frame& frame, std::string_view platform, std::string_view panel) {
  Response response = framed_page(frame, "No such panel",
                                  Html("<h1>No such panel</h1><p>There is no forecast for {} / {}. "
                                       "<a href='./'>Show the fleet</a></p>",
                                       printable(platform), printable(panel)));
  response.status = 404;
  return response;
}

}  // namespace patina
