#pragma once

// How severe each site is, for the page and the reports.

#include <span>

#include "core/domain/exposure_totals.h"
#include "core/report/html.h"
#include "core/report/svg.h"

namespace patina {

// Tables and charts that compare the sites and their panels. It is empty if nothing was measured.
Html exposure_section(std::span<const SiteExposure* const> sites, Hover hover = Hover::off);

// One panel's figures and its site's, with a row for each month.
Html exposure_card(const SiteExposure& site, const std::string& panel);

}  // namespace patina
