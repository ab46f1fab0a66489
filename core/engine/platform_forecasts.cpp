// The forecasts and plans of a Platform.

#include <algorithm>
#include <span>

#include "core/engine/panel_plan.h"
#include "core/engine/platform_fold.h"

namespace patina {

std::optional<FreeCorrosion> Platform::Fold::driving_free_corrosion(const std::string& panel,
                                                                    Kind kind) const {
  const auto free = kind == Kind::metal_loss ? observer.open_free(panel) : std::nullopt;
  return free && !observer.open_exposure(panel) && panels.at(panel).charges.galvanic.empty()
             ? free
             : std::nullopt;
}

std::optional<Forecast> Platform::Fold::forecast(const Panel& state, Kind kind,
                                                 double left_out) const {
  const std::string& panel = state.context.entry.panel;
  const auto take_off = [left_out](double& charge) { charge -= std::min(left_out, charge); };
  std::optional<Panel> up_to_date;
  if (auto free = driving_free_corrosion(panel, kind)) {
    take_off(free->charge_c);
    up_to_date.emplace(state).observe(*setup, {free->to, panel, *free});
  }
  auto open = observer.open_exposure(panel);
  if (open) take_off(open->charge_c);
  return (up_to_date ? *up_to_date : state).forecast(*setup, kind, last_heard(panel, kind), open);
}

void Platform::Fold::await_rest(const Panel& state, Forecast& failed) const {
  const double charge = sensors().unconfirmed_charge(driver_of(failed.panel));
  auto without = charge > 0 ? forecast(state, failed.kind, charge) : std::nullopt;
  if (!without || without->state == State::failed) return;
  failed = std::move(*without);
  failed.warn_of_unconfirmed_value();
  failed.add_reason(
      "The current is far higher than ever before. If that is real, the limit has been reached. "
      "This is decided when the current returns to its normal level.");
}

std::optional<Forecast> Platform::forecast(const std::string& panel, Kind kind) const {
  const Panel* state = this->panel(panel);
  if (state == nullptr || is_retired(panel)) return std::nullopt;
  auto forecast = fold_->forecast(*state, kind, 0);
  if (!forecast) return std::nullopt;
  if (kind == Kind::metal_loss && forecast->state == State::failed) {
    fold_->await_rest(*state, *forecast);
  }
  if (follows_readings(kind)) fold_->name_faults(*forecast);
  return with_urgency(std::move(*forecast));
}

// Readings after a long gap may be true. Erring on the safe side, they age a measurement at once.
Duration Platform::age_of(const Forecast& forecast) const {
  return forecast.age_at(follows_readings(forecast.kind) ? fold_->sensors().last_reading()
                                                         : arrivals().newest);
}

Forecast Platform::with_urgency(Forecast forecast) const {
  const Duration lead_time = fold_->setup->settings.lead_time + age_of(forecast);
  if (forecast.state == State::ok && forecast.opens_within(lead_time))
    forecast.state = State::warning;
  return forecast;
}

std::optional<Time> Platform::as_of(const std::string& panel, Kind kind) const {
  const Panel* state = this->panel(panel);
  if (state == nullptr || is_retired(panel)) return std::nullopt;
  const std::optional<Time> time = state->as_of(kind, fold_->last_heard(panel, kind));
  const auto free = fold_->driving_free_corrosion(panel, kind);
  return free ? std::max(time, {free->to}) : time;
}

std::vector<Forecast> Platform::forecasts() const {
  std::vector<Forecast> all;
  for (const auto& [name, panel] : fold_->panels) {
    for (const Kind kind : kKinds) {
      if (auto one = forecast(name, kind)) all.push_back(std::move(*one));
    }
  }
  return all;
}

std::vector<Plan> Platform::plans(std::span<const Forecast> forecasts) const {
  std::vector<Plan> all;
  while (!forecasts.empty()) {
    const std::string& panel = forecasts.front().panel;
    const std::span<const Forecast> own =
        std::ranges::equal_range(forecasts, panel, {}, &Forecast::panel);
    forecasts = forecasts.subspan(own.size());

    Time now = kEarliestTime;
    for (const Forecast& one : own) now = std::max(now, one.as_of + age_of(one));
    const PanelReadings readings{fold_->last_heard(panel), open_exposure(panel),
                                 fold_->faults_of_current(panel), fold_->unused_blisters(panel)};
    all.push_back(plan_of(*fold_->setup, fold_->panels.at(panel), own, readings, now));
    all.back().complete = std::ranges::count_if(kKinds, [&](Kind kind) {
                            return as_of(panel, kind).has_value();
                          }) == std::ssize(own);
    if (!all.back().complete) all.back().why += " Another forecast is still being computed.";
  }
  return all;
}

std::function<std::optional<Forecast>()> Platform::deferred_forecast(const std::string& panel,
                                                                     Kind kind) const {
  return
      [copy = fold_->panels.at(panel), setup = fold_->setup, kind, last = fold_->last_heard(panel),
       open = open_exposure(panel)] { return copy.forecast(*setup, kind, last, open); };
}

}  // namespace patina
