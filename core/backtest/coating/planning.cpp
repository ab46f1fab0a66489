#include "core/backtest/coating/planning.h"

#include <algorithm>
#include <map>
#include <optional>
#include <variant>

#include "core/engine/panel_plan.h"

namespace patina::backtest {
namespace {

using End = plan::Cycle::End;

// A life of over three years is looked at less often than daily.
constexpr int kMostPlans = 1100;

// A panel that lives through a record again.
class RelivedPanel {
 public:
  RelivedPanel(const LifeRecord& life, const Setup& setup)
      : life_(life), setup_(setup), next_(life.steps.begin()), heard_(life.first_heard) {
    panel_.context = life.context;
  }

  // Spans are whole days since the life was first heard, and must not fall.
  Plan plan_after(Duration span) {
    const Time now = life_.first_heard + span;
    for (; next_ != life_.steps.end() && next_->known_at <= now; ++next_) {
      std::visit([this](const auto& what) { observe(what); }, next_->what);
      heard_ = std::max(heard_, next_->known_at);
    }
    PanelReadings readings;
    if (const auto noted = life_.open_at.find(span); noted != life_.open_at.end()) {
      readings.open = noted->second;
      heard_ = std::max(heard_, noted->second.to);
    }
    const Forecast forecast = panel_.coating.forecast(panel_.context, setup_.settings.coating,
                                                      setup_.model, heard_, readings.open);
    return plan_of(setup_, panel_, std::span(&forecast, 1), readings, heard_);
  }

  void find_sound(Time time) {
    observe(Inspection{.time = time, .finding = Finding::sound});
    heard_ = std::max(heard_, time);
  }

 private:
  template <class What>
  void observe(const What& what) {
    panel_.coating.observe(panel_.context, setup_.settings.coating, setup_.model, what);
  }

  const LifeRecord& life_;
  const Setup& setup_;
  std::vector<LifeRecord::Step>::const_iterator next_;
  Time heard_;
  Panel panel_;
};

}  // namespace

PlannedLife follow_plan(const LifeRecord& life, const Outcome& outcome, const Setup& setup) {
  const Time end = outcome.failed_at().value_or(outcome.sound_until);
  const plan::Cycle left_alone{
      .length = std::max(to_days(end - life.began()), 0.0),
      .end = outcome.failed_by ? End::failure : End::unseen,
      .cost_ratio = life.context.entry.cost_ratio.value_or(setup.settings.plan.cost_ratio)};
  PlannedLife result{life.context.entry.coating, left_alone, left_alone};

  const Duration watched = end - life.first_heard;
  const Duration stride =
      std::max<Duration>(std::chrono::ceil<std::chrono::days>(watched / kMostPlans), kDay);
  RelivedPanel panel(life, setup);
  for (Duration span{}; span < watched; span += stride) {
    const Time now = life.first_heard + span;
    Plan plan = panel.plan_after(span);
    if (plan.action == Action::inspect && plan.is_due_by(now)) {
      ++result.inspections;
      panel.find_sound(now);
      plan = panel.plan_after(span);
    }
    if (plan.action != Action::schedule && plan.action != Action::repair) continue;
    const Time work = std::max(plan.due.value_or(now), now);
    if (work >= std::min(now + stride, end)) continue;
    result.planned.length = to_days(work - life.began());
    result.planned.end = End::work;
    break;
  }
  return result;
}

std::vector<PlanCosts> costs_by_coating(std::span<const PlannedLife> lives) {
  struct Group {
    std::vector<plan::Cycle> planned;
    std::vector<plan::Cycle> left_alone;
    int inspections = 0;
  };
  std::map<std::string, Group> groups;
  for (const PlannedLife& life : lives) {
    if (life.left_alone.length <= 0) continue;  // It was never seen sound.
    Group& group = groups[life.coating];
    group.planned.push_back(life.planned);
    group.left_alone.push_back(life.left_alone);
    group.inspections += life.inspections;
  }
  std::vector<PlanCosts> costs;
  costs.reserve(groups.size());
  for (const auto& [coating, group] : groups) {
    costs.push_back({.coating = coating,
                     .planned = plan::cost_of(group.planned, End::work),
                     .fixed = plan::best_fixed_interval(group.left_alone),
                     .run_to_failure = plan::cost_of(group.left_alone, End::failure),
                     .inspections = group.inspections});
  }
  return costs;
}

PlanCosts sum_of(std::span<const PlanCosts> costs) {
  PlanCosts sum;
  for (const PlanCosts& one : costs) {
    sum.planned += one.planned;
    sum.fixed.cost += one.fixed.cost;
    sum.run_to_failure += one.run_to_failure;
    sum.inspections += one.inspections;
  }
  return sum;
}

}  // namespace patina::backtest
