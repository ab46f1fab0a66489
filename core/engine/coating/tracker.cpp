#include "core/engine/coating/tracker.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "core/base/text.h"
#include "core/engine/coating/caveats.h"

namespace patina {
namespace {

bool is_learning(const PanelContext& context, const lifetime::Usage& usage) {
  return usage[lifetime::charge].days + 1e-6 < to_days(context.forecast.learning);
}

Record totals(const lifetime::Usage& usage, const CoatingCondition& condition) {
  Record record;
  for (const EventType type : kEventTypes) {
    const lifetime::Clock clock = clock_of(type);
    record.add(lifetime::kClockNames[clock], std::llround(usage[clock].amount));
  }
  record.add("charge_c", usage[lifetime::charge].amount)
      .add("tau_h", condition.tails().tau_h())
      .add("cusum", condition.tails().cusum().statistic());
  if (const auto lingering = condition.dry_offs().lingering()) {
    record.add("lingering", *lingering)
        .add("lingering_cusum", condition.dry_offs().cusum().statistic());
  }
  return record;
}

}  // namespace

void CoatingTracker::observe(const PanelContext& context, const CoatingSettings& /*settings*/,
                             const CoatingModel& model, const Event& event) {
  const auto coated = coated_at(context);
  if (event.time < coated) return;
  const lifetime::Clock clock = clock_of(event.type);
  processes_[clock].add(model.processes[clock], epoch_days(event.time), event.mark,
                        counter_.days_watched(event.type, event.time));
  counter_.add(event, coated);
}

void CoatingTracker::observe(const PanelContext& context, const CoatingSettings& settings,
                             const CoatingModel& /*model*/, const Tail& tail) {
  if (tail.time >= coated_at(context)) condition_.add(settings, tail);
}

void CoatingTracker::observe(const PanelContext& context, const CoatingSettings& settings,
                             const CoatingModel& /*model*/, const DryOff& dry_off) {
  if (dry_off.time >= coated_at(context)) condition_.add(settings, dry_off);
}

void CoatingTracker::observe(const PanelContext& context, const CoatingSettings& /*settings*/,
                             const CoatingModel& /*model*/, const Exposure& slice) {
  counter_.add(slice, coated_at(context));
}

void CoatingTracker::observe(const PanelContext& context, const CoatingSettings& /*settings*/,
                             const CoatingModel& /*model*/, const Inspection& inspection) {
  if (inspection.finding == Finding::recoated) {
    const UsageCounter next = counter_.recoated();
    *this = {};
    counter_ = next;
    recoated_at_ = inspection.time;
  } else if (inspection.time >= coated_at(context)) {
    condition_.add(inspection);
  }
}

Forecast CoatingTracker::forecast(const PanelContext& context, const CoatingSettings& /*settings*/,
                                  const CoatingModel& model, Time as_of,
                                  const std::optional<Exposure>& open) const {
  const lifetime::Usage used = usage(context, as_of, open);
  Forecast forecast{.as_of = as_of,
                    .model = model.id,
                    .calibrated = model.fitted(),
                    .details = totals(used, condition_)};

  if (const auto failure = condition_.failure()) {
    forecast.state = State::failed;
    forecast.reason = failure->inspected ? "An inspection found blisters."
                                         : "The current now takes longer to fall as the panel "
                                           "dries, as it does once a coating has blistered.";
    forecast.details.add("detected_at", failure->detected_at).add("onset_at", failure->onset_at);
  } else if (as_of < coated_at(context)) {
    forecast.reason = fmt::format("The panels file says that it is not coated until {}.",
                                  format_time(*coated_at(context)));
  } else if (is_learning(context, used)) {
    forecast.reason = fmt::format(
        "The first window needs {:.3g} days of readings; there are {:.1f} so far.",
        to_days(context.forecast.learning), std::floor(used[lifetime::charge].days * 10) / 10);
  } else {
    const auto remaining = remaining_life(context, model, as_of, used);
    const double p_undetected = condition_.p_undetected(
        counter_.first_heard().value_or(as_of), as_of,
        [&](Time time) { return remaining.survival(to_days(time - as_of)); });
    // Far past every fitted rule the window is vague and may open late, but the panel is overdue.
    const bool overdue = model.fitted() && remaining.outlived();
    // The built-in prior alone is too rough to raise a warning.
    const bool probably_failed =
        p_undetected > kProbablyFailed && (model.fitted() || condition_.suspicious());
    forecast.state = overdue || probably_failed ? State::warning : State::ok;
    forecast.days_ahead = remaining.window(to_days(context.forecast.horizon));
    forecast.reason = caveats(context, model, used, remaining, condition_, p_undetected);
    forecast.unlike_fleet = unlike_fleet(model, remaining).has_value();
    forecast.details.add("p_undetected", round_to(p_undetected, 4));
    if (!model.fitted() && model.profile == Profile::outdoor) forecast.details.add("known", false);
  }
  return forecast;
}

std::vector<double> CoatingTracker::failure_curve(const PanelContext& context,
                                                  const CoatingModel& model, Time as_of,
                                                  const std::optional<Exposure>& open,
                                                  std::span<const double> days_ahead) const {
  const lifetime::Usage used = usage(context, as_of, open);
  if (condition_.failure() || is_learning(context, used)) return {};
  const auto remaining = remaining_life(context, model, as_of, used);
  std::vector<double> curve(days_ahead.size());
  std::ranges::transform(days_ahead, curve.begin(),
                         [&](double days) { return 1 - remaining.survival(std::max(days, 0.0)); });
  return curve;
}

std::optional<plan::FailureCurve> CoatingTracker::whole_life(
    const PanelContext& context, const CoatingModel& model, Time as_of,
    const std::optional<Exposure>& open) const {
  const lifetime::Usage used = usage(context, as_of, open);
  const auto remaining = remaining_life(context, model, as_of, used);
  const double age = used[lifetime::age].amount;
  return plan::FailureCurve::following(
      [&](double days_old) { return 1 - remaining.typical_survival(days_old - age); }, age,
      age + to_days(context.forecast.horizon));
}

std::optional<Time> CoatingTracker::began(const PanelContext& context) const {
  const auto coated = coated_at(context);
  return coated ? coated : first_heard();
}

std::optional<Time> CoatingTracker::coated_at(const PanelContext& context) const {
  return std::max(context.entry.coated_at, recoated_at_);
}

lifetime::Usage CoatingTracker::usage(const PanelContext& context, Time as_of,
                                      const std::optional<Exposure>& open) const {
  UsageCounter counter = counter_;
  if (open) counter.add(*open, coated_at(context));
  return counter.usage(as_of, coated_at(context));
}

lifetime::RemainingLife CoatingTracker::remaining_life(const PanelContext& context,
                                                       const CoatingModel& model, Time as_of,
                                                       const lifetime::Usage& usage) const {
  // The open slice is too short to change the mix of seasons, so the calendar does without it.
  const lifetime::Calendar calendar = counter_.calendar(as_of, coated_at(context));
  lifetime::Outlooks outlooks = lifetime::outlooks_of(model.lifetime.paces, usage, calendar);
  for (const EventType type : kEventTypes) {
    const lifetime::Clock clock = clock_of(type);
    const auto expected = processes_[clock].expectation(model.processes[clock], epoch_days(as_of));
    outlooks[clock] = {clock,
                       model.lifetime.paces[clock],
                       usage,
                       calendar,
                       expected.dispersion,
                       [expected](double days, double rate) { return expected.count(days, rate); }};
  }
  return {model.lifetime, context.entry.coating, std::move(outlooks)};
}

}  // namespace patina
