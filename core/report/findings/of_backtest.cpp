#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "core/base/text.h"
#include "core/domain/forecast.h"
#include "core/report/findings/findings.h"

namespace patina {
namespace {

using backtest::Verdict;

std::optional<double> thousandths(std::optional<double> value) {
  return value ? std::optional(round_to(*value, 3)) : std::nullopt;
}

std::optional<double> weeks(std::optional<double> days) {
  return days ? thousandths(*days / 7) : std::nullopt;
}

Chart windows_chart(std::vector<Verdict> verdicts) {
  std::ranges::stable_sort(verdicts, {},
                           [](const Verdict& verdict) { return verdict.window.median(); });
  Chart chart{.title = "Patina's windows, and what happened",
              .x = {.label = "Panels, by their median"},
              .y = {.label = "Days from the forecast",
                    .low = 0,
                    .high = 1.2 * std::ranges::max(verdicts, {}, &Verdict::days).days},
              .bands = {{.label = "90 %"}, {.label = "50 %"}},
              .series = {{"Failed", Chart::Series::Style::points},
                         {"Still sound", Chart::Series::Style::points}}};
  double rank = 0;
  for (const auto& [window, days, failed] : verdicts) {
    rank += 1;
    for (std::size_t band = 0; band < chart.bands.size(); ++band) {
      chart.bands[band].x.push_back(rank);
      chart.bands[band].low.push_back(window.quantiles[band]);
      chart.bands[band].high.push_back(window.quantiles[window.quantiles.size() - 1 - band]);
    }
    chart.series[failed ? 0 : 1].x.push_back(rank);
    chart.series[failed ? 0 : 1].y.push_back(days);
  }
  std::erase_if(chart.series, [](const Chart::Series& series) { return series.x.empty(); });
  return chart;
}

void add_other_years(const backtest::SharedWeather& weather, std::span<const Verdict> verdicts,
                     Record& row) {
  row.add("weather_days", std::round(weather.days))
      .add("coverage_90_wet",
           thousandths(backtest::coverage_90_at_pace(verdicts, weather.wet_pace)))
      .add("coverage_90_dry",
           thousandths(backtest::coverage_90_at_pace(verdicts, 1 / weather.wet_pace)));
}

std::string describe_luck(const backtest::SharedWeather& weather) {
  return fmt::format(
      "All these scores come from the same {:.0f} days of weather. One time in ten, other years "
      "will wear coatings {:.2f} times as fast. One time in ten, they will be slower by the same "
      "factor. coverage_90_wet and coverage_90_dry estimate what the 90 % window would then cover.",
      weather.days, weather.wet_pace);
}

Findings::Part scores_part(const backtest::Result& result, std::size_t age, Duration at) {
  Document::Section section{.heading = "Forecasts at " + format_duration(at)};
  for (std::size_t i = 0; i < backtest::kMethodNames.size(); ++i) {
    const auto method = static_cast<backtest::Method>(i);
    const std::vector<Verdict> verdicts = result.verdicts(age, method);
    if (verdicts.empty()) continue;
    const backtest::Scores scores = backtest::score(verdicts, result.horizon);
    section.table.emplace_back()
        .add("method", backtest::kMethodNames[method])
        .add("at_days", to_days(at))
        .add("panels", scores.panels)
        .add("censored", scores.censored)
        .add("unbounded", scores.unbounded)
        .add("width_weeks", weeks(scores.width))
        .add("miss_weeks", weeks(scores.miss))
        .add("coverage_50", thousandths(scores.coverage_50))
        .add("coverage_90", thousandths(scores.coverage_90))
        .add("interval_score_weeks", weeks(scores.interval_score))
        .add("alpha_lambda", thousandths(scores.alpha_lambda))
        .add("prognostic_horizon_weeks", weeks(result.mean_prognostic_horizon(method)))
        .add("failures_in_50", thousandths(scores.failures_in_50))
        .add("failures_in_90", thousandths(scores.failures_in_90));
    // An autoregression is told the weather to come, so another year would move its windows too.
    if (result.weather && method < backtest::ols) {
      add_other_years(*result.weather, verdicts, section.table.back());
    }
    if (method != backtest::product) continue;
    section.charts = {windows_chart(verdicts)};
    section.paragraphs = {
        fmt::format("Of {}, {} were sound at that time, and {} of those stayed sound to the end.",
                    count_of(result.cases.size(), "panel"), scores.panels, scores.censored),
        "Width, miss and score are of the 50 % window; lower is better.",
        "The autoregressions are told the true future environment."};
  }
  Findings::Part part{
      "scores",
      section,
      {"method", "panels", "unbounded", "width_weeks", "miss_weeks", "coverage_50", "coverage_90",
       "interval_score_weeks", "alpha_lambda", "prognostic_horizon_weeks"}};
  if (result.weather) {
    part.section.paragraphs.push_back(describe_luck(*result.weather));
    part.columns.insert(part.columns.end(), {"coverage_90_wet", "coverage_90_dry"});
  }
  return part;
}

Findings::Part detection_part(const backtest::Result& result) {
  const backtest::DetectionScores scores = result.detection();
  Document::Section section{.heading = "Detection"};
  if (const std::size_t unwitnessed = result.cases.size() - scores.panels; unwitnessed > 0) {
    section.paragraphs = {
        fmt::format("The detector itself labelled {}, so it is not scored on those.",
                    count_of(unwitnessed, "panel"))};
  }
  section.table.emplace_back()
      .add("panels", scores.panels)
      .add("false_alarms", scores.false_alarms)
      .add("failures", scores.failures)
      .add("undetected", scores.undetected)
      .add("median_delay_days", thousandths(scores.median_delay));
  return {"detection", section};
}

void add_cost_rows(const backtest::PlanCosts& costs, const std::string& coating,
                   std::vector<Record>& table) {
  const auto add = [&](std::string_view policy, const plan::PolicyCost& cost) -> Record& {
    return table.emplace_back()
        .add("coating", coating)
        .add("policy", policy)
        .add("panels", cost.cycles)
        .add("failures", cost.failures)
        .add("mean_service_days", round_to(cost.time / cost.cycles, 1))
        .add("cost_per_year", thousandths(cost.rate() * kDaysPerYear))
        .add("over_fixed", thousandths(cost.rate() / costs.fixed.cost.rate()));
  };
  add("plan", costs.planned).add("inspections", costs.inspections);
  Record& fixed = add("best fixed interval", costs.fixed.cost);
  if (costs.fixed.interval > 0) fixed.add("interval_days", round_to(costs.fixed.interval, 1));
  add("run to failure", costs.run_to_failure);
}

Findings::Part plan_part(const backtest::Result& result) {
  Document::Section section{
      .heading = "Following the plan",
      .paragraphs = {"Costs are for one panel. Planned work costs 1, and a failure its cost ratio.",
                     "The fixed interval is chosen for each coating with hindsight, so with few "
                     "panels it looks better than it would be in practice."}};
  const std::vector<backtest::PlanCosts> costs = result.plan_costs();
  if (costs.size() > 1) add_cost_rows(backtest::sum_of(costs), "all", section.table);
  for (const backtest::PlanCosts& one : costs) {
    add_cost_rows(one, one.coating.empty() ? "unknown" : one.coating, section.table);
  }
  return {"plan", section};
}

Findings::Part panels_part(const backtest::Result& result, std::span<const Duration> ages) {
  Document::Section section{.heading = "Panels", .paragraphs = {"In days from the forecast."}};
  for (std::size_t age = 0; age < ages.size(); ++age) {
    for (const backtest::Case& one : result.cases) {
      const auto& verdict = one.verdicts[age][backtest::product];
      if (!verdict) continue;
      Record& row = section.table.emplace_back();
      row.add("platform", one.entry.platform)
          .add("panel", one.entry.panel)
          .add("at_days", to_days(ages[age]));
      for (std::size_t level = 0; level < kQuantileNames.size(); ++level) {
        row.add(std::string("t") + (kQuantileNames[level] + 1), verdict->window.quantiles[level]);
      }
      row.add(verdict->failed ? "failed_after" : "sound_after", verdict->days);
    }
  }
  return {"panel", section};
}

}  // namespace

Findings findings_of(const backtest::Result& result, const backtest::Options& options,
                     bool each_panel) {
  Findings findings{.title = "Backtest of coating windows"};
  for (std::size_t age = 0; age < options.ages.size(); ++age) {
    findings.parts.push_back(scores_part(result, age, options.ages[age]));
  }
  findings.parts.push_back(detection_part(result));
  findings.parts.push_back(plan_part(result));
  if (each_panel) findings.parts.push_back(panels_part(result, options.ages));
  return findings;
}

}  // namespace patina
