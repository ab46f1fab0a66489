#include "core/engine/population/population.h"

namespace patina {

std::vector<population::Sister> Population::sisters_in(std::optional<double> days) const {
  std::vector<population::Sister> converted = sisters;
  if (!days || !days_per_unit) return converted;
  for (population::Sister& sister : converted) {
    for (population::Point& point : sister.path) point.time *= *days_per_unit / *days;
  }
  return converted;
}

const Population* Populations::find(const std::string& panels_own) const {
  const auto found = by_file.find(panels_own.empty() ? file : panels_own);
  return found == by_file.end() ? nullptr : found->second.get();
}

Record to_record(const population::Summary& summary) {
  Record record;
  if (!summary.ahead && summary.reason.empty()) return record;
  record.add("sisters", summary.sisters)
      .add("sisters_failed", summary.failures)
      .add("unlike_sisters", summary.unlike)
      .add("own_weight", summary.own_weight);
  return record;
}

std::string reason_with_sisters(const population::Summary& summary, const std::string& own_reason) {
  if (own_reason.empty()) return summary.reason;
  if (summary.ahead)
    return "The window uses sister units. From this unit's record alone: " + own_reason;
  return summary.reason.empty() ? own_reason : summary.reason + ' ' + own_reason;
}

void learn_from_sisters(const Population& sisters, std::span<const population::Point> record,
                        double limit, Duration horizon, Forecast& forecast) {
  if (forecast.state == State::failed) return;
  const population::Summary summary = population::forecast(
      sisters.sisters_in(1), {record, limit, forecast.days_ahead, to_days(horizon)});
  forecast.details.add_all(to_record(summary));
  forecast.reason = reason_with_sisters(summary, forecast.reason);
  if (!summary.ahead) return;
  forecast.days_ahead = summary.ahead;
  forecast.state = State::ok;
  forecast.calibrated = true;
  forecast.model += "+sisters";
  if (!sisters.days_per_unit) {
    forecast.add_reason(
        "The population's times have no unit, and are taken as days: fit it with --time-unit.");
  }
}

}  // namespace patina
