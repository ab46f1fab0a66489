#include "core/report/fleet/labels.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/report/format.h"

namespace patina {

std::string_view title_of(Kind kind) {
  return info_of(kind).title;
}

std::string chance_text(double chance) {
  return chance >= 0.995 && chance < 1 ? "over 99 %" : fmt::format("{:.0f} %", 100 * chance);
}

Record facts_of(const Forecast& forecast) {
  Record facts;
  facts.add("As of", forecast.as_of).add("Model", forecast.model);
  for (const auto& [name, title] : info_of(forecast.kind).facts) {
    const Record::Value* value = forecast.details.find(name);
    if (value == nullptr) continue;
    const double* chance = name.starts_with("p_") ? std::get_if<double>(value) : nullptr;
    facts.add(title, chance ? Record::Value(chance_text(*chance)) : *value);
  }
  return facts;
}

std::string time_left_text(const Forecast& forecast, const PlatformStatus& status) {
  const Time now = std::max(forecast.as_of, status.last_reading.value_or(kEarliestTime));
  const double days = forecast.days_ahead->median() - to_days(now - forecast.as_of);
  if (days < 0) return "overdue";
  return status.stale ? span_text(days) + " left then" : "in " + span_text(days);
}

bool is_decided_by_calibrated(const Plan& plan) {
  return plan.calibrated || plan.action == Action::schedule;
}

Html due_date(const Plan& plan, Time now) {
  const double days = to_days(*plan.due - start_of_day(std::max(now, plan.as_of)));
  const std::string span = std::abs(days) < 2 ? "1 day" : span_text(std::abs(days));
  return Html("{} <small>{}</small>", format_date(*plan.due),
              days == 0  ? "today"
              : days > 0 ? "in " + span
                         : span + " ago");
}

Html badge(Standing standing) {
  return Html("<span class='badge {}'>{}</span>", name_of(standing), title_of(standing));
}

Html badge(Action action) {
  const std::array titles = {"Repair", "Inspect", "Schedule", "No work"};
  return Html("<span class='badge {}'>{}</span>", name_of(action),
              titles.at(static_cast<std::size_t>(action)));
}

Html badge(Severity severity) {
  return Html("<span class='badge {}'>{}</span>", name_of(severity),
              severity == Severity::critical ? "Critical" : "Warning");
}

Html tag(std::string_view words, std::string_view style) {
  return Html(" <span class='tag {}'>{}</span>", style, words);
}

Html caveats(bool uncalibrated, const PlatformStatus& status) {
  Html tags;
  if (uncalibrated) tags += tag("uncalibrated");
  if (status.stale) tags += tag("stale");
  if (!status.recent_faults().empty()) tags += tag("sensor fault");
  return tags;
}

Html linked(const std::string& address, const Html& content) {
  return address.empty() ? content : Html("<a href='{}'>{}</a>", address, content);
}

Html choice_link(const std::string& address, std::string_view label, bool chosen) {
  return Html("<a href='{}' aria-current='{}'>{}</a>", address, chosen, label);
}

}  // namespace patina
