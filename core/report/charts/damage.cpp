#include "core/report/charts/damage.h"

#include <limits>

#include "core/report/charts/fan.h"

namespace patina {

using Style = Chart::Series::Style;

Chart damage_chart(std::string title, std::string value_label, const Timeline& timeline,
                   std::span<const growth::Point> seen, std::optional<double> limit) {
  constexpr std::size_t kMostDots = 200;
  Chart chart{
      .title = std::move(title), .x = timeline.axis, .y = {.label = std::move(value_label)}};
  Chart::Series series{"Measured", seen.size() > kMostDots ? Style::line : Style::points};
  for (const auto& [time, value] : seen) {
    series.x.push_back(timeline.at(time));
    series.y.push_back(value);
  }
  if (!seen.empty()) chart.series.push_back(std::move(series));
  if (limit) chart.y_rules.push_back({"Limit", *limit});
  return chart;
}

void add_loss_fan(Chart& chart, const Timeline& timeline, double now, const metal_loss::Fan& fan) {
  if (fan.ahead.empty()) return;
  add_fan(chart, timeline.at(fan.ahead, now), fan.loss);
  // The fan's upper edge can be far above everything of interest.
  double top = fan.loss.back()[2];
  for (const Chart::Rule& limit : chart.y_rules) top = std::max(top, limit.at);
  if (top > 0 && fan.loss.back()[4] > 2 * top) chart.y.high = 2 * top;
}

void add_window_rules(Chart& chart, const Timeline& timeline, double now, const Window& ahead) {
  for (const auto& [label, time] :
       {std::pair("5 %", ahead.quantiles.front()), std::pair("Median", ahead.median()),
        std::pair("95 %", ahead.quantiles.back())}) {
    if (time != kNever) chart.x_rules.push_back({label, timeline.at(now + time)});
  }
}

Chart inverse_rate_chart(const Timeline& timeline, const growth::InverseRate& inverse_rate) {
  return {.title = "Inverse rate",
          .caption =
              "The inverse rate falls toward zero as growth accelerates. The line is the law "
              "fitted to the current stage.",
          .x = timeline.axis,
          .y = {.label = "Time for each unit of growth", .low = 0},
          .series = {
              {"Measured", Style::points, timeline.at(inverse_rate.time), inverse_rate.observed},
              {"Fitted", Style::line, timeline.at(inverse_rate.fitted_time), inverse_rate.fitted}}};
}

Chart trials_chart(const Timeline& timeline, std::span<const backtest::Trial> trials,
                   std::string time_left_label, double scale) {
  Chart chart{.title = "Forecasts and what happened",
              .caption = "Each forecast used only the record up to its own moment.",
              .x = timeline.axis,
              .y = {.label = std::move(time_left_label), .scale = Chart::Axis::Scale::log}};
  Chart::Series happened{"What happened", Style::points};
  std::vector<std::array<double, 5>> windows;
  for (const backtest::Trial& trial : trials) {
    if (!trial.window) continue;
    happened.x.push_back(timeline.at(trial.at));
    happened.y.push_back(scale * trial.outcome.value_or(std::numeric_limits<double>::quiet_NaN()));
    for (double& time : windows.emplace_back(trial.window->quantiles)) time *= scale;
  }
  add_fan(chart, happened.x, windows);
  chart.series.push_back(std::move(happened));
  return chart;
}

}  // namespace patina
