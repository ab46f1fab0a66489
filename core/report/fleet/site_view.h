#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/report/fleet/ranking.h"
#include "core/report/html.h"

namespace patina {

// Whether a site's outputs are current. Anything but `connected` means that they may not be.
enum class Link : std::uint8_t { connected, cut_off, offline, silent, incomplete, unknown };
std::string_view name_of(Link link);   // For programs.
std::string_view title_of(Link link);  // For people.

// The platforms of one site. A gateway's own page, and a report, show one site with no name.
struct SiteView {
  FleetViews fleet;
  std::string name;
  Link link = Link::connected;
  std::vector<GatewayStatus> gateways;
};

std::optional<Time> newest_data(const SiteView& site);

// A notice for each site that is not connected.
Html link_notices(std::span<const SiteView> sites);
// A row for each site, with its link and its gateways.
Html sites_table(std::span<const SiteView> sites);

}  // namespace patina
