#include "core/backtest/coating/evaluation.h"

#include <algorithm>

#include "core/base/overloaded.h"
#include "core/engine/coating/tracker.h"

namespace patina::backtest {
namespace {

constexpr int kMostLooks = 16;  // At a life, to find its prognostic horizon.

// The alarm's time is when it could have been published, hours after the deciding drying began.
std::optional<Time> first_alarm(const LifeRecord& life, const CoatingSettings& settings) {
  CoatingCondition condition;
  const Overloaded follow{[&]<Drying T>(const T& drying) {
                            if (drying.time >= life.first_heard) condition.add(settings, drying);
                          },
                          [](const auto& /*no_drying*/) {}};
  for (const auto& [known_at, what] : life.steps) {
    std::visit(follow, what);
    if (condition.declared()) return known_at;
  }
  return {};
}

// The window counts days from the end of `span`, which is later than as_of if the log was silent.
Window product_window(const LifeRecord& life, const Setup& setup, Duration span) {
  const Forecast forecast = forecast_at(life, setup, span);
  // Only a false alarm leaves a sound panel with no window. It says "now", and is scored so.
  if (!forecast.days_ahead) return {.quantiles = {}, .p_beyond_horizon = 0};
  Window window = *forecast.days_ahead;
  for (double& days : window.quantiles) {
    days = std::max(days - to_days(life.first_heard + span - forecast.as_of), 0.0);
  }
  return window;
}

PerMethod<std::optional<Verdict>> verdicts_at(const LifeRecord& life, const Outcome& outcome,
                                              const Setup& setup, const Baselines* baselines,
                                              const SteppedSeries& series, Duration span) {
  PerMethod<std::optional<Verdict>> verdicts;
  const Time now = life.first_heard + span;
  const Time end = outcome.failed_at().value_or(outcome.sound_until);
  if (now >= end || now > life.last_heard) return verdicts;

  const auto judge = [&](Method method, const std::optional<Window>& window) {
    if (window) verdicts[method] = {*window, to_days(end - now), outcome.failed_by.has_value()};
  };
  judge(product, product_window(life, setup, span));
  if (baselines == nullptr) return verdicts;
  judge(age_alone, baselines->age_alone(life, now));
  judge(paper_corrosion, baselines->paper(EventType::corrosion, life, now));
  judge(paper_environment, baselines->paper(EventType::environment, life, now));
  judge(paper_hybrid, baselines->paper(EventType::hybrid, life, now));
  judge(ols, baselines->autoregression(Penalty::none, life, series, now));
  judge(ridge, baselines->autoregression(Penalty::ridge, life, series, now));
  judge(lasso, baselines->autoregression(Penalty::lasso, life, series, now));
  return verdicts;
}

}  // namespace

Case evaluate_life(const Fleet& fleet, const LifeRecord& life, const Setup& setup,
                   const Baselines* baselines, std::span<const Duration> ages) {
  const CoatingSettings& detector = setup.settings.coating;
  Case result{.entry = life.context.entry,
              .outcome = outcome_of(life, detector),
              .detected_at = first_alarm(life, detector)};
  result.planned = follow_plan(life, result.outcome, setup);

  const SteppedSeries series =
      baselines != nullptr ? stepped_series(fleet, life, setup) : SteppedSeries();
  const auto look = [&](Duration span) {
    return verdicts_at(life, result.outcome, setup, baselines, series, span);
  };
  for (const Duration age : ages) result.verdicts.push_back(look(age));

  const auto failed_at = result.outcome.failed_at();
  if (!failed_at) return result;
  const Duration watched = *failed_at - life.first_heard;
  const Duration stride =
      std::max<Duration>(std::chrono::ceil<std::chrono::days>(watched / kMostLooks), kDay);
  PerMethod<std::vector<Verdict>> histories;
  for (Duration span = std::chrono::ceil<std::chrono::days>(setup.settings.forecast.learning);
       span < watched; span += stride) {
    const auto verdicts = look(span);
    for (std::size_t method = 0; method < verdicts.size(); ++method) {
      if (verdicts[method]) histories[method].push_back(*verdicts[method]);
    }
  }
  for (std::size_t method = 0; method < histories.size(); ++method) {
    if (histories[method].empty()) continue;
    result.prognostic_horizons[method] = prognostic_horizon(histories[method], to_days(watched));
  }
  return result;
}

Forecast forecast_at(const LifeRecord& life, const Setup& setup, Duration span) {
  PanelContext context = life.context;
  context.forecast.learning = {};  // Any age may be asked for.
  const CoatingSettings& settings = setup.settings.coating;
  CoatingTracker tracker;
  Time as_of = life.first_heard;
  for (const auto& step : life.steps) {
    if (step.known_at > life.first_heard + span) break;
    std::visit([&](const auto& what) { tracker.observe(context, settings, setup.model, what); },
               step.what);
    as_of = std::max(as_of, step.known_at);
  }
  const auto noted = life.open_at.find(span);
  if (noted == life.open_at.end())
    return tracker.forecast(context, settings, setup.model, as_of, {});
  return tracker.forecast(context, settings, setup.model, std::max(as_of, noted->second.to),
                          noted->second);
}

}  // namespace patina::backtest
