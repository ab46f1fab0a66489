#include "core/report/history/panel_history.h"

#include <algorithm>
#include <cmath>

#include "core/base/overloaded.h"
#include "core/engine/panel.h"
#include "core/report/charts/damage.h"
#include "core/report/fleet/window_strip.h"
#include "core/report/history/inspection_charts.h"

namespace patina {
namespace {

constexpr std::size_t kMostRecoatings = 8;
constexpr std::size_t kCheapForecasts = 96;
constexpr std::size_t kCostlyForecasts = 16;
constexpr int kCurveSteps = 80;

}  // namespace

PanelHistory::PanelHistory(const Setup& setup, const Platform& platform, std::string name)
    : setup_(setup), platform_(platform), name_(std::move(name)) {
  for (const KindInfo& info : kKindTable) {
    if (info.update == Update::long_fit) continue;
    histories_.try_emplace(info.kind,
                           follows_readings(info.kind) ? kCheapForecasts : kCostlyForecasts);
  }
}

void PanelHistory::add(const Reading& raw, const Reading& believed) {
  readings_.add(setup_.settings, raw, believed, name_);
}

void PanelHistory::start_over() {
  readings_ = {};
  detection_ = {};
  for (auto& [kind, history] : histories_) {
    if (follows_readings(kind)) history = ForecastHistory(kCheapForecasts);
  }
}

void PanelHistory::add(const Input& input, bool trusted) {
  if (const auto* loss = std::get_if<MetalLoss>(&input)) measured_loss_.add(*loss, trusted);
  const auto* inspection = std::get_if<Inspection>(&input);
  if (inspection == nullptr) return;
  if (is_work(inspection->finding)) measured_loss_.restart();
  if (inspection->finding == Finding::recoated) {
    if (recoatings_.size() == kMostRecoatings) recoatings_.erase(recoatings_.begin());
    recoatings_.push_back(inspection->time);
  }
}

void PanelHistory::observe(const Observation& observation) {
  const Overloaded note{[&](const Event& event) { readings_.add(setup_.settings, event); },
                        [&]<Drying T>(const T& drying) {
                          detection_.add(drying, platform_.panel(name_)->coating.condition());
                        },
                        [](const OneOf<Exposure, Climate, FreeCorrosion> auto& /*slice*/) {}};
  std::visit(note, observation.what);
}

void PanelHistory::sample_forecasts() {
  for (auto& [kind, history] : histories_) {
    const auto as_of = platform_.as_of(name_, kind);
    if (as_of && history.wants(*as_of)) history.add(*platform_.forecast(name_, kind));
  }
}

Chart PanelHistory::failure_chart(const Panel& panel, const Forecast& latest) const {
  const double reach = std::min(1.25 * dated_window(latest).days_worth_drawing().value_or(kNever),
                                to_days(setup_.settings.forecast.horizon));
  Chart::Series curve;
  std::vector<double> days;
  for (int step = 0; step <= kCurveSteps; ++step) {
    days.push_back(reach * step / kCurveSteps);
    curve.x.push_back(on_time_axis(latest.as_of + from_days(days.back())));
  }
  curve.y = panel.coating.failure_curve(panel.context, setup_.model, latest.as_of,
                                        platform_.open_exposure(name_), days);
  for (double& chance : curve.y) chance *= 100;
  return {.title = "The risk of waiting",
          .caption = "This assumes that the coating is sound now.",
          .x = {"Time (UTC)", Chart::Axis::Scale::time},
          .y = {.label = "Chance of failure by then (%)", .low = 0, .high = 100},
          .series = {std::move(curve)}};
}

std::vector<Chart> PanelHistory::coating_charts(const Panel& panel, const Forecast& latest) const {
  std::vector<Chart> charts;
  if (latest.days_ahead && latest.state != State::failed) {
    charts.push_back(failure_chart(panel, latest));
  }
  std::vector<Chart::Rule> moments;
  moments.reserve(recoatings_.size());
  for (const Time time : recoatings_) moments.push_back({"Recoated", on_time_axis(time)});
  if (const auto onset = latest.details.get<Time>("onset_at")) {
    moments.push_back({"Onset", on_time_axis(*onset)});
  }
  detection_.draw_into(charts, setup_.settings.coating, moments);
  return charts;
}

Chart PanelHistory::loss_chart(const Panel& panel, const Forecast& latest) const {
  const Timeline dates = Timeline::of_days_since(Time());
  Chart chart = damage_chart("Metal loss, past and forecast", "Loss (g/m²)", dates, {},
                             latest.details.get<double>("limit"));
  Chart::Series past{"Estimate"};
  for (const Forecast* forecast : histories_.at(Kind::metal_loss).until(latest)) {
    past.x.push_back(on_time_axis(forecast->as_of));
    past.y.push_back(forecast->details.get<double>("loss").value_or(std::nan("")));
  }
  chart.series.push_back(std::move(past));

  add_loss_fan(chart, dates, epoch_days(latest.as_of),
               panel.metal_loss.fan(panel.context, setup_.settings.metal_loss, latest.as_of,
                                    platform_.open_exposure(name_)));
  measured_loss_.draw_into(chart);
  return chart;
}

std::vector<Chart> PanelHistory::charts_of(const Panel& panel, const Forecast& latest) const {
  std::vector<Chart> charts;
  panel.visit(latest.kind, [&]<class T>(const Tracked<T>& tracker) {
    if constexpr (T::kKind == Kind::coating) {
      charts = coating_charts(panel, latest);
    } else if constexpr (T::kKind == Kind::metal_loss) {
      charts = {loss_chart(panel, latest)};
    } else {
      charts = inspection_charts(tracker, panel.context, setup_.settings, latest);
    }
  });
  return charts;
}

PanelCharts PanelHistory::charts(const PanelView& view) const {
  PanelCharts charts{readings_.charts(setup_.settings)};
  const Panel* panel = platform_.panel(name_);
  if (panel == nullptr) return charts;
  for (const Forecast* shown : view.forecasts) {
    const std::size_t kind = index_of(shown->kind);
    if (!platform_.as_of(name_, shown->kind)) continue;
    if (!histories_.contains(shown->kind)) {
      charts.by_kind[kind] = charts_of(*panel, *shown);
      continue;
    }
    // Inputs may have come since the shown forecast was made, and the charts must agree with them.
    const Forecast latest = *platform_.forecast(name_, shown->kind);
    std::vector<Chart>& own = charts.by_kind[kind] = charts_of(*panel, latest);
    if (auto moves = histories_.at(shown->kind).window_chart(latest))
      own.insert(own.begin(), std::move(*moves));
  }
  return charts;
}

}  // namespace patina
