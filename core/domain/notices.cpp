#include "core/domain/notices.h"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "core/base/random.h"

namespace patina {

std::string_view name_of(Severity severity) {
  return severity == Severity::warning ? "warning" : "critical";
}

std::string_view name_of(Alarm::Cause cause) {
  return std::array{"window",           "overdue",          "failure",    "silence",
                    "probable_failure", "thinnest_reading", "unconfirmed"}
      .at(static_cast<std::size_t>(cause));
}

const Plan* PlatformView::plan_for(std::string_view panel) const {
  const auto found = std::ranges::lower_bound(plans, panel, {}, &Plan::panel);
  return found != plans.end() && found->panel == panel ? &*found : nullptr;
}

Record to_record(const EventNotice& notice) {
  const Event& event = notice.event;
  std::uint64_t id = mix_seed(event.time.time_since_epoch().count(), name_of(event.type));
  id = mix_seed(mix_seed(id, notice.platform), notice.panel);

  Record record;
  record.add("id", fmt::format("{:016x}", id))
      .add("platform", notice.platform)
      .add("panel", notice.panel)
      .add("time", event.time)
      .add("type", name_of(event.type))
      .add("mark", event.mark);
  if (notice.retracted) record.add("retracted", true);
  return record;
}

Record to_record(const Alarm& alarm) {
  Record record;
  record.add("platform", alarm.platform);
  if (!alarm.panel.empty()) record.add("panel", alarm.panel);
  record.add("kind", alarm.kind)
      .add("severity", name_of(alarm.severity))
      .add("time", alarm.time)
      .add("text", alarm.text)
      .add("cause", name_of(alarm.cause));
  if (const auto& seen = alarm.acknowledged) {
    record.add("acknowledged_at", seen->at).add("acknowledged_by", seen->by);
  }
  return record;
}

Record to_record(std::string_view platform, const Inspection& inspection) {
  Record record;
  record.add("platform", platform)
      .add("panel", inspection.panel)
      .add("time", inspection.time)
      .add("finding", name_of(inspection.finding));
  for (const InspectionText& text : kInspectionTexts) {
    if (!(inspection.*text.value).empty()) record.add(text.name, inspection.*text.value);
  }
  return record;
}

Record to_record(const PlatformStatus& status) {
  return Record()
      .add("platform", status.platform)
      .add("last_reading", status.last_reading)
      .add("stale", status.stale)
      .add("faults", status.faults)
      .add("past_faults", status.past_faults)
      .add("conflicts", status.conflicts)
      .add("set_aside", status.set_aside);
}

Record to_record(const Receipt& receipt) {
  return Record()
      .add("id", receipt.id)
      .add("stored", receipt.stored)
      .add("repeated", receipt.repeated)
      .add("rejected", receipt.rejected);
}

Record to_record(const GatewayStatus& status) {
  Record record;
  record.add("online", status.online).add("id", status.id);
  if (status.online) record.add("version", status.version).add("model", status.model);
  if (status.online && !status.http.empty()) record.add("http", status.http);
  return record;
}

}  // namespace patina
