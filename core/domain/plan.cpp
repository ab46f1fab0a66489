#include "core/domain/plan.h"

#include <tuple>

#include "core/domain/forecast.h"

namespace patina {
namespace {

auto place_in_list(const Plan& plan) {
  const bool can_wait = plan.action == Action::inspect && !plan.is_due_by(plan.as_of);
  return std::tuple(can_wait ? Action::schedule : plan.action, plan.due.value_or(kLatestTime),
                    -plan.p_failed.value_or(0), plan.window.front().value_or(kLatestTime),
                    std::string_view(plan.platform), std::string_view(plan.panel));
}

}  // namespace

std::string_view name_of(Action action) {
  return std::array{"repair", "inspect", "schedule", "none"}.at(static_cast<std::size_t>(action));
}

bool Plan::is_overdue_at(Time now) const {
  return is_due_by(now - kDay);
}

bool is_more_urgent(const Plan& first, const Plan& second) {
  return place_in_list(first) < place_in_list(second);
}

Record to_record(const Plan& plan) {
  Record record;
  record.add("platform", plan.platform)
      .add("panel", plan.panel)
      .add("action", name_of(plan.action))
      .add("due", plan.due);
  if (plan.kind) record.add("kind", name_of(*plan.kind));
  record.add("p_failed", plan.p_failed);
  for (std::size_t level = 0; level < kQuantileNames.size(); ++level) {
    record.add(kQuantileNames[level], plan.window[level]);
  }
  record.add("why", plan.why)
      .add("as_of", plan.as_of)
      .add("calibrated", plan.calibrated)
      .add("cost_ratio", plan.cost_ratio);
  if (!plan.coating.empty()) record.add("coating", plan.coating);
  if (!plan.location.empty()) record.add("location", plan.location);
  if (!plan.asset.empty()) record.add("asset", plan.asset);
  return record;
}

}  // namespace patina
