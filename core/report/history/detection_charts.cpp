#include "core/report/history/detection_charts.h"

#include <string>
#include <utility>

namespace patina {

void DetectionCharts::add(const Tail& tail, const CoatingCondition& condition) {
  tau_.add(tail.time, tail.tau_h);
  tau_evidence_.add(tail.time, condition.tails().cusum().statistic());
}

void DetectionCharts::add(const DryOff& dry_off, const CoatingCondition& condition) {
  lingering_.add(dry_off.time, 100 * dry_off.lingering);
  lingering_evidence_.add(dry_off.time, condition.dry_offs().cusum().statistic());
}

void DetectionCharts::draw_into(std::vector<Chart>& charts, const CoatingSettings& settings,
                                const std::vector<Chart::Rule>& moments) const {
  const auto add_chart = [&](Chart chart) {
    chart.x = {"Time (UTC)", Chart::Axis::Scale::time};
    chart.x_rules = moments;
    charts.push_back(std::move(chart));
  };
  const auto add_evidence = [&](std::string title, const MinMaxSeries& evidence, double threshold) {
    add_chart({.title = std::move(title),
               .caption = "The statistic rises while the panel dries more slowly than it used to.",
               .y = {.label = "CUSUM statistic (log-likelihood ratio)", .low = 0},
               .series = {evidence.line("")},
               .y_rules = {{"Threshold", threshold}}});
  };

  if (!lingering_.empty()) {
    add_chart({.title = "Lingering current",
               .caption = "The current that remains after the surface has dried. On a sound panel "
                          "it often falls to zero. A blister holds water, so there it rarely does.",
               .y = {.label = "Share of the current before drying (%)", .low = 0, .high = 100},
               .series = {lingering_.points("")}});
    add_evidence("Evidence of failure, from lingering", lingering_evidence_,
                 threshold_of(settings.lingering));
    if (tau_.empty()) return;
  }
  add_chart({.title = "Drying time",
             .caption = "How slowly the current falls as the panel dries. Blisters hold water, so "
                        "they make this time longer.",
             .y = {"τ (h)", Chart::Axis::Scale::log},
             .series = {tau_.points("")}});
  if (!tau_.empty()) {
    add_evidence("Evidence of failure, from τ", tau_evidence_, threshold_of(settings.wlcusum));
  }
}

}  // namespace patina
