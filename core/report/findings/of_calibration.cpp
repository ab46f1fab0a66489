#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/core.h>

#include "core/base/text.h"
#include "core/methods/lifetime/remaining_life.h"
#include "core/report/charts/hawkes.h"
#include "core/report/findings/findings.h"

namespace patina {
namespace {

constexpr double kShareThatMatters = 0.1;

Findings::Part model_part(const Calibration& calibration) {
  const CoatingModel& model = calibration.setup.model;
  const auto labelled_by = [&](Outcome::Source source) {
    return std::ranges::count(calibration.outcomes, source, &Outcome::source);
  };
  Record row;
  row.add("model", model.id)
      .add("profile", name_of(model.profile))
      .add("platforms", model.evidence.platforms)
      .add("panels", model.evidence.lives)
      .add("failures", model.evidence.failures)
      .add("labels_from_file", labelled_by(Outcome::Source::panels_file))
      .add("from_inspections", labelled_by(Outcome::Source::inspections))
      .add("from_detector", labelled_by(Outcome::Source::detector));
  return {"model", {.heading = "Model", .table = {row}}};
}

Findings::Part clocks_part(const lifetime::FitSummary& fitted) {
  const auto shares = lifetime::clock_shares(fitted.model);
  auto clocks = lifetime::kClocks;
  std::ranges::stable_sort(clocks, std::greater(),
                           [&](lifetime::Clock clock) { return shares[clock]; });
  Document::Section section{.heading = "Wear measures"};
  std::vector<std::string> mattered;
  for (const lifetime::Clock clock : clocks) {
    const auto& [left_out, spread, gain] = fitted.clocks[clock];
    Record& row = section.table.emplace_back();
    row.add("clock", lifetime::kClockNames[clock]).add("share", round_to(shares[clock], 2));
    if (spread && gain)
      row.add("spread_at_failure", round_to(*spread, 2)).add("gain_over_age", round_to(*gain, 2));
    if (!left_out.empty()) row.add("left_out", left_out);
    if (shares[clock] < kShareThatMatters) continue;
    mattered.push_back(
        fmt::format("{} ({:.0f} %)", lifetime::kClockNames[clock], 100 * shares[clock]));
  }
  section.paragraphs = {fmt::format("The wear measures that mattered: {}.", join(mattered, ", ")),
                        "A gain is the increase in log probability on platforms that were left "
                        "out. A gain of 3 or more is clear evidence."};
  return {"clock", section, {"clock", "share", "spread_at_failure", "gain_over_age", "left_out"}};
}

Findings::Part seasons_part(const lifetime::FitSummary& fitted) {
  Document::Section section{
      .heading = "Seasons",
      .paragraphs = {fmt::format("The panels saw {:.0f} days of weather while they were sound. "
                                 "Months count from 1 for January. year_sd is the "
                                 "share by which a year's total differs from the usual.",
                                 fitted.days_of_weather)}};
  for (const lifetime::Clock clock : lifetime::kClocks) {
    const seasons::Profile& site = fitted.model.paces[clock].site;
    if (!site.outdoors()) continue;
    const seasons::Monthly factors = seasons::Belief(site, {}).factors();
    const auto [least, most] = std::ranges::minmax_element(factors);
    const double year_sd = site.anomaly_sd * std::sqrt(seasons::anomaly_variance(seasons::kYear));
    section.table.emplace_back()
        .add("clock", lifetime::kClockNames[clock])
        .add("fastest_month", most - factors.begin() + 1)
        .add("slowest_month", least - factors.begin() + 1)
        .add("fastest_over_slowest", round_to(*most / *least, 1))
        .add("year_sd", round_to(year_sd, 2));
  }
  return {"seasons", section};
}

Findings::Part coatings_part(const Calibration& calibration) {
  const lifetime::Model& model = calibration.setup.model.lifetime;
  std::map<std::string, std::pair<int, int>> counts;
  for (const lifetime::Life& life : calibration.lives) {
    ++counts[life.coating].first;
    counts[life.coating].second += life.failed() ? 1 : 0;
  }
  // A new panel whose sensors have only just started.
  lifetime::Usage fresh;
  fresh.fill({.days = 1e-9});
  auto paces = model.paces;
  for (lifetime::Pace& pace : paces) pace.site.harmonics = {};  // It may start in any season.
  Document::Section section{
      .heading = "Coatings",
      .paragraphs = {"The life of a new panel somewhere in this fleet, before any reading."}};
  for (const auto& [coating, count] : counts) {
    const Window window =
        lifetime::RemainingLife(model, coating, lifetime::outlooks_of(paces, fresh))
            .window(to_days(calibration.setup.settings.forecast.horizon));
    section.table.emplace_back()
        .add("coating", coating.empty() ? "(unknown)" : coating)
        .add("panels", count.first)
        .add("failures", count.second)
        .add("p05_days", std::round(window.quantiles.front()))
        .add("p50_days", std::round(window.median()))
        .add("p95_days", std::round(window.quantiles.back()));
  }
  return {"coating", section};
}

Findings::Part events_part(const EventSearch& search) {
  Document::Section section{.heading = "Event definitions"};
  for (const EventType type : kEventTypes) {
    const EventChoice& choice = search.choices[clock_of(type)];
    Record& row = section.table.emplace_back();
    row.add("event", name_of(type)).add("changed", choice.changed).add("tried", choice.candidates);
    if (choice.candidates > 0) {
      row.add("given_cv", round_to(choice.given_cv, 2))
          .add("best_cv", round_to(choice.best_cv, 2))
          .add("held_out_cv", round_to(choice.held_out_cv, 2));
    }
    row.add("reason", choice.reason);
  }
  return {"events", section};
}

Findings::Part processes_part(const PerEventType<hawkes::FitSummary>& processes) {
  Document::Section section{
      .heading = "Hawkes processes",
      .paragraphs = {"Rates are for each day. A small rescaling_p means that the events are more, "
                     "or less, regular than the process."}};
  for (const EventType type : kEventTypes) {
    const hawkes::FitSummary& fitted = processes[clock_of(type)];
    section.table.emplace_back().add("event", name_of(type)).add_all(hawkes_record(fitted));
    if (!fitted.usable) continue;
    for (Chart& chart : hawkes_charts(fitted)) {
      chart.title += fmt::format(": {} events", name_of(type));
      section.charts.push_back(std::move(chart));
    }
  }
  return {"hawkes",
          section,
          {"event", "events", "mu", "mu_se", "omega", "omega_se", "beta", "beta_se",
           "branching_ratio", "rescaling_p"}};
}

Findings::Part detector_part(const Calibration& calibration) {
  const WlcusumOptions& options = calibration.setup.settings.coating.wlcusum;
  Record row;
  row.add("typical_tau_h", options.typical_tau_h)
      .add("panel_sd", options.panel_sd)
      .add("tail_sd", options.tail_sd)
      .add("threshold", threshold_of(options))
      .add("sound_tails", calibration.detector.sound_tails)
      .add("false_alarms", calibration.detector.false_alarms);
  if (calibration.t_test) row.add("t_test_p", calibration.t_test->p_value);
  if (!calibration.detector.usable) row.add("reason", calibration.detector.reason);
  return {"detector", {.heading = "Detector", .table = {row}}};
}

}  // namespace

Findings findings_of(const Calibration& calibration) {
  Findings findings{"Coating model",
                    {model_part(calibration), clocks_part(calibration.lifetime),
                     coatings_part(calibration), events_part(calibration.events),
                     processes_part(calibration.processes), detector_part(calibration)}};
  if (calibration.setup.model.profile == Profile::outdoor) {
    findings.parts.push_back(seasons_part(calibration.lifetime));
  }
  return findings;
}

}  // namespace patina
