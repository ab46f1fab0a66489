#pragma once

#include <string>
#include <string_view>

#include "core/domain/notices.h"
#include "core/domain/standing.h"
#include "core/report/html.h"

namespace patina {

std::string_view title_of(Kind kind);
std::string chance_text(double chance);
// The details that a planner reads, under their titles and units. The JSON has the rest.
Record facts_of(const Forecast& forecast);
// The time left runs from the platform's newest reading to the median: "in 12 days", or "overdue".
std::string time_left_text(const Forecast& forecast, const PlatformStatus& status);

// Work is only scheduled from a calibrated window, though another of the panel's may not be.
bool is_decided_by_calibrated(const Plan& plan);
// The date of a plan that has one, and how far off it is.
Html due_date(const Plan& plan, Time now);

// A badge is a shape and a word, so that colour is never the only sign.
Html badge(Standing standing);
Html badge(Action action);
Html badge(Severity severity);
Html tag(std::string_view words, std::string_view style = "");
// Tags for what makes a forecast or a plan less to be trusted.
Html caveats(bool uncalibrated, const PlatformStatus& status);

Html linked(const std::string& address, const Html& content);  // No address makes no link.
// One of several choices, of which the chosen one is marked.
Html choice_link(const std::string& address, std::string_view label, bool chosen);

}  // namespace patina
