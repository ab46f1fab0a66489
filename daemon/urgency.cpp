#include "daemon/urgency.h"

#include <algorithm>
#include <optional>

namespace patina {
namespace {

// A date that loses this share of the time left would change what people schedule. Smaller moves
// are the ordinary wander of a window. Only earlier dates count, so wander cannot cause a flood.
constexpr double kUrgentShareLost = 0.25;

// An empty date is beyond the horizon.
bool is_much_earlier(std::optional<Time> sent, std::optional<Time> newest, Time as_of,
                     Duration interval) {
  if (!newest || !sent) return newest.has_value();
  const Duration lost = *sent - *newest;
  return lost > interval && to_days(lost) > kUrgentShareLost * to_days(*sent - as_of);
}

bool has_probably_failed(const Forecast& forecast) {
  return forecast.p_undetected() > kProbablyFailed;
}

}  // namespace

bool is_urgent_change(const Forecast& sent, const Forecast& newest, Duration interval) {
  const auto moved = [&](std::size_t level) {
    return is_much_earlier(sent.quantile(level), newest.quantile(level), newest.as_of, interval);
  };
  constexpr std::size_t kP05 = 0;
  constexpr std::size_t kP50 = 2;
  return sent.state != newest.state || sent.calibrated != newest.calibrated ||
         sent.model != newest.model ||
         sent.days_ahead.has_value() != newest.days_ahead.has_value() ||
         (has_probably_failed(newest) && !has_probably_failed(sent)) || moved(kP05) || moved(kP50);
}

bool is_urgent_change(const Plan& sent, const Plan& newest, Duration interval) {
  return sent.action != newest.action || sent.calibrated != newest.calibrated ||
         sent.complete != newest.complete ||
         is_much_earlier(sent.due, newest.due, newest.as_of, interval);
}

// A fault's sentence changes for as long as it lasts, so only their number counts.
bool is_urgent_change(const PlatformStatus& sent, const PlatformStatus& newest,
                      Duration /*interval*/) {
  return sent.stale != newest.stale || sent.recent_faults().size() != newest.recent_faults().size();
}

// Totals grow slowly, but a panel that comes or goes does so together with its forecasts.
bool is_urgent_change(const SiteExposure& sent, const SiteExposure& newest, Duration /*interval*/) {
  const auto name = [](const PanelExposure& one) -> const std::string& { return one.entry.panel; };
  return sent.empty() != newest.empty() ||
         !std::ranges::equal(sent.panels, newest.panels, {}, name, name);
}

}  // namespace patina
