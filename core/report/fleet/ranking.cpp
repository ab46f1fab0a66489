#include "core/report/fleet/ranking.h"

#include <algorithm>
#include <span>
#include <utility>

namespace patina {
namespace {

// Lower is more urgent.
std::pair<Standing, Time> urgency(const Forecast& forecast) {
  const Time never = forecast.days_ahead ? kLatestTime : kLatestTime + kDay;
  return {standing_of(forecast), forecast.quantile(2).value_or(never)};
}

PanelView view_of(const PlatformView& platform, std::span<const Forecast> forecasts) {
  PanelView panel{&platform};
  for (const Forecast& forecast : forecasts) panel.forecasts.push_back(&forecast);
  // An estimate with no window says less than one that is still learning.
  std::ranges::stable_sort(panel.forecasts, {}, [](const Forecast* forecast) {
    return std::pair(forecast->state == State::ok && !forecast->days_ahead, urgency(*forecast));
  });
  return panel;
}

}  // namespace

std::optional<PanelView> find_panel(const PlatformView& platform, std::string_view panel) {
  const auto forecasts = std::ranges::equal_range(platform.forecasts, panel, {}, &Forecast::panel);
  if (forecasts.empty()) return std::nullopt;
  return view_of(platform, forecasts);
}

}  // namespace patina
