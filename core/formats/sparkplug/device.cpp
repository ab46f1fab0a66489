#include "core/formats/sparkplug/device.h"

#include <algorithm>
#include <map>
#include <utility>

namespace patina::sparkplug {
namespace {

bool is_live_channel(const Report& report, const Wanted& wanted) {
  return !report.historical && wanted.at(report.metric);
}

std::optional<Time> time_of(const Report& report, const Payload& payload) {
  return report.time ? report.time : payload.time;
}

void add_reported(const std::vector<Report>& reports, const Payload& payload,
                  const Hold::Context& context) {
  std::map<std::optional<Time>, Values> by_time;
  for (const Report& report : reports) {
    if (report.value) by_time[time_of(report, payload)][report.metric] = *report.value;
  }
  for (auto& [time, values] : by_time)
    context.samples.push_back({context.device, time, std::move(values)});
}

}  // namespace

Device::Findings Device::take_birth(const Payload& payload, const Wanted& wanted,
                                    const Hold::Context& context) {
  declared_ = Declarations(payload.metrics, wanted);
  Declarations::Resolved resolved = declared_.resolve(payload.metrics, wanted, true);
  std::vector<Report>& reports = resolved.reports;
  used_ = !reports.empty();
  dead_ = false;

  Hold::Changes values;
  std::optional<Time> newest;
  for (const Report& report : reports) {
    if (!is_live_channel(report, wanted)) continue;
    values[report.metric] = report.value;
    newest = std::max(newest, time_of(report, payload));
  }
  // A birth may date a value by its last change, months ago. A reading then would stand alone.
  for (Report& report : reports) {
    if (is_live_channel(report, wanted) && report.time &&
        *newest - *report.time > Hold::kLongestScan) {
      report.time = newest;
    }
  }
  add_reported(reports, payload, context);
  hold_ = Hold(std::max(context.node_time, newest.value_or(context.node_time)), values);
  return {std::move(resolved.rejects)};
}

Device::Findings Device::take_data(const Payload& payload, const Wanted& wanted,
                                   const Hold::Context& context) {
  auto [reports, rejects, has_unknown_alias, needs_birth] =
      declared_.resolve(payload.metrics, wanted, false);
  used_ |= !reports.empty();
  dead_ = false;
  // The changes of a metric that is no longer wanted go unseen, so its value cannot be held.
  hold_.stop_if([&wanted](const std::string& metric) { return !wanted.contains(metric); });
  if (has_unknown_alias) hold_.stop();

  std::map<Time, Hold::Changes> changes;
  for (const Report& report : reports) {
    if (is_live_channel(report, wanted))
      changes[report.time.value_or(context.node_time)][report.metric] = report.value;
  }
  for (const auto& [time, at_once] : changes) hold_.change(time, at_once, context);
  add_reported(reports, payload, context);
  return {std::move(rejects), needs_birth};
}

void Device::forget_birth() {
  declared_ = {};
  hold_.stop();
}

void Device::die() {
  forget_birth();
  dead_ = true;
}

Presence Device::presence() const {
  if (dead_) return {Presence::State::dead, hold_.newest().value_or(kEarliestTime)};
  return {hold_.is_holding() ? Presence::State::holding : Presence::State::unknown};
}

}  // namespace patina::sparkplug
