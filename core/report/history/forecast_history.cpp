#include "core/report/history/forecast_history.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/report/charts/fan.h"
#include "core/report/fleet/window_strip.h"

namespace patina {
namespace {

std::array<double, 5> dates_of(const Forecast& forecast) {
  const bool has_window = forecast.days_ahead && forecast.state != State::failed;
  std::array<double, 5> dates{};
  for (std::size_t level = 0; level < dates.size(); ++level) {
    const auto time = forecast.quantile(level);
    dates[level] = !has_window ? std::nan("") : time ? on_time_axis(*time) : kNever;
  }
  return dates;
}

// Early windows can be decades wide. The axis reaches the usual ones and the last, and cuts those.
std::optional<double> ceiling_of(const std::vector<const Forecast*>& forecasts) {
  const double start = on_time_axis(forecasts.front()->as_of);
  std::vector<double> ends;
  for (const Forecast* forecast : forecasts) {
    if (const auto days = dated_window(*forecast).days_worth_drawing()) {
      ends.push_back(on_time_axis(forecast->as_of + from_days(*days)));
    }
  }
  if (ends.size() < 2) return std::nullopt;
  const double last = ends.back();
  std::ranges::sort(ends);
  const double usual = std::max(last, ends[ends.size() / 2]);
  return start + 1.08 * std::min(ends.back() - start, 1.5 * (usual - start));
}

}  // namespace

bool ForecastHistory::wants(Time as_of) const {
  return forecasts_.empty() || as_of - forecasts_.back().as_of >= step_;
}

void ForecastHistory::add(Forecast forecast) {
  if (!wants(forecast.as_of)) return;
  forecasts_.push_back(std::move(forecast));
  if (forecasts_.size() <= most_) return;

  // Each round at least doubles the step, so n inputs cost about most_ · log n forecasts.
  const Duration span = forecasts_.back().as_of - forecasts_.front().as_of;
  step_ = std::max(2 * step_, span / std::ssize(forecasts_));
  for (Forecast& kept : std::exchange(forecasts_, {})) {
    if (wants(kept.as_of)) forecasts_.push_back(std::move(kept));
  }
}

std::vector<const Forecast*> ForecastHistory::until(const Forecast& latest) const {
  std::vector<const Forecast*> all;
  for (const Forecast& forecast : forecasts_) {
    if (forecast.as_of < latest.as_of) all.push_back(&forecast);
  }
  all.push_back(&latest);
  return all;
}

std::optional<Chart> ForecastHistory::window_chart(const Forecast& latest) const {
  const std::vector<const Forecast*> forecasts = until(latest);
  const auto ceiling = ceiling_of(forecasts);
  if (!ceiling) return std::nullopt;

  std::vector<double> made;
  std::vector<std::array<double, 5>> windows;
  for (const Forecast* forecast : forecasts) {
    made.push_back(on_time_axis(forecast->as_of));
    windows.push_back(dates_of(*forecast));
  }

  Chart chart{.title = "How the window has moved",
              .caption = "Each forecast as the present settings and model would have made it then.",
              .x = {"Date of the forecast (UTC)", Chart::Axis::Scale::time},
              .y = {.label = "Date of failure (UTC)", .scale = Chart::Axis::Scale::time}};
  add_fan(chart, made, windows);
  chart.series.push_back({"No time left", Chart::Series::Style::line, made, made});
  chart.y.high = std::max(*ceiling, made.back() + 0.1 * (made.back() - made.front()));
  chart.y.low = made.front() - 0.1 * (*chart.y.high - made.front());
  if (const auto found = latest.details.get<Time>("detected_at")) {
    chart.y_rules.push_back({"Failure found", on_time_axis(*found)});
  }
  return chart;
}

}  // namespace patina
