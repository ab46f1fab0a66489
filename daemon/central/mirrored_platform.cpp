#include "daemon/central/mirrored_platform.h"

#include <algorithm>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "core/formats/outputs/outputs.h"

namespace patina {
namespace {

using Slot = std::pair<std::string_view, std::string_view>;  // A panel and a kind.

Slot slot_of(const Plan& plan) {
  return {plan.panel, ""};
}
Slot slot_of(const Forecast& forecast) {
  return {forecast.panel, name_of(forecast.kind)};
}
Slot slot_of(const Alarm& alarm) {
  return {alarm.panel, alarm.kind};
}

// Keeps `all` sorted by slot. `read` turns the payload into what the slot is to hold.
template <class T>
bool replace(std::vector<T>& all, const std::string& platform, Slot slot, std::string_view payload,
             std::optional<T> (*read)(std::string_view)) {
  const auto same =
      std::ranges::equal_range(all, slot, {}, [](const T& one) { return slot_of(one); });
  const auto place = all.erase(same.begin(), same.end());
  if (payload.empty()) return true;
  std::optional<T> fresh = read(payload);
  if (!fresh || fresh->platform != platform || slot_of(*fresh) != slot) return false;
  all.insert(place, std::move(*fresh));
  return true;
}

}  // namespace

bool is_mirrored(OutputLevels levels) {
  switch (levels.size()) {
    case 1:
      return levels[0] == "status";
    case 2:
      return levels[1] == "plan" || (levels[0] == "alarm" && levels[1] == "silent");
    case 3:
      return (levels[1] == "forecast" || levels[1] == "alarm") && levels[2] != "pb";
    default:
      return false;
  }
}

bool apply_output(PlatformView& view, OutputLevels levels, std::string_view payload) {
  const std::string name = view.status.platform;
  if (levels.size() == 1) {
    const auto status = payload.empty() ? PlatformStatus{name} : read_platform_status(payload);
    if (!status || status->platform != name) return false;
    view.status = *status;
    view.retired = payload.empty();
    return true;
  }
  if (levels[1] == "plan") return replace(view.plans, name, {levels[0], ""}, payload, read_plan);
  if (levels[1] == "silent")
    return replace(view.alarms, name, {"", levels[1]}, payload, read_alarm);
  const Slot slot(levels[0], levels[2]);
  return levels[1] == "alarm" ? replace(view.alarms, name, slot, payload, read_alarm)
                              : replace(view.forecasts, name, slot, payload, read_forecast_state);
}

bool holds_nothing(const PlatformView& view) {
  return view.retired && view.plans.empty() && view.forecasts.empty() && view.alarms.empty();
}

std::size_t bytes_of(const PlatformView& view) {
  const std::size_t name = view.status.platform.size();
  std::size_t bytes = sizeof(view) + 2 * name;
  for (const std::string& fault : view.status.faults) bytes += sizeof(std::string) + fault.size();
  for (const Plan& plan : view.plans) {
    bytes += sizeof(plan) + name + plan.panel.size() + plan.why.size() + plan.coating.size() +
             plan.location.size() + plan.asset.size();
  }
  for (const Forecast& forecast : view.forecasts) {
    bytes += sizeof(forecast) + name + forecast.panel.size() +
             sizeof(Record::Field) * forecast.details.fields().size();
  }
  for (const Alarm& alarm : view.alarms) {
    bytes += sizeof(alarm) + name + alarm.panel.size() + alarm.kind.size() + alarm.text.size() +
             (alarm.acknowledged ? alarm.acknowledged->by.size() : 0);
  }
  return bytes;
}

}  // namespace patina
