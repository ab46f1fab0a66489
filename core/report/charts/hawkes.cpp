#include "core/report/charts/hawkes.h"

#include <algorithm>
#include <cmath>

namespace patina {
namespace {

Chart rescaling_chart(const std::vector<double>& sorted_gaps) {
  constexpr std::size_t kMostPoints = 200;
  Chart::Series seen{.label = "Events"};
  for (std::size_t i = 0; i < sorted_gaps.size(); i += sorted_gaps.size() / kMostPoints + 1) {
    seen.x.push_back(1 - std::exp(-sorted_gaps[i]));
    seen.y.push_back((static_cast<double>(i) + 0.5) / static_cast<double>(sorted_gaps.size()));
  }
  const double margin = 1.36 / std::sqrt(std::max(static_cast<double>(sorted_gaps.size()), 1.0));
  return {.title = "Time-rescaling check",
          .caption = "If the model is right, the gaps between events stay within the band.",
          .x = {.label = "Share of gaps, by the model", .low = 0, .high = 1},
          .y = {.label = "Share of gaps, as seen", .low = 0, .high = 1},
          .bands = {{"95 %", {0, 1}, {-margin, 1 - margin}, {margin, 1 + margin}}},
          .series = {seen}};
}

Chart daily_chart(const hawkes::DailyProfile& daily) {
  Chart::Series curve{.label = "Background", .y = {daily.weights().begin(), daily.weights().end()}};
  for (std::size_t bin = 0; bin < curve.y.size(); ++bin) {
    curve.x.push_back((static_cast<double>(bin) + 0.5) * 24 / hawkes::DailyProfile::kBins);
  }
  return {.title = "Daily background",
          .x = {.label = "Hour of the day (UTC, for dates)", .low = 0, .high = 24},
          .y = {.label = "Rate, relative to its mean", .low = 0},
          .series = {curve}};
}

}  // namespace

Record hawkes_record(const hawkes::FitSummary& fitted) {
  Record record;
  record.add("events", fitted.events);
  if (fitted.usable) {
    const auto add = [&](const std::string& name, double hawkes::Parameters::*member) {
      record.add(name, fitted.process.parameters.*member);
      if (fitted.standard_errors) record.add(name + "_se", *fitted.standard_errors.*member);
    };
    add("mu", &hawkes::Parameters::mu);
    add("omega", &hawkes::Parameters::omega);
    add("beta", &hawkes::Parameters::beta);
    record.add("branching_ratio", fitted.process.branching_ratio())
        .add("log_likelihood", fitted.log_likelihood)
        .add("rescaling_distance", fitted.rescaling.distance)
        .add("rescaling_p", fitted.rescaling.p_value);
  }
  if (!fitted.message.empty()) record.add("reason", fitted.message);
  return record;
}

std::vector<Chart> hawkes_charts(const hawkes::FitSummary& fitted) {
  std::vector<Chart> charts = {rescaling_chart(fitted.rescaled_gaps)};
  if (fitted.process.daily.peak() > 1) charts.push_back(daily_chart(fitted.process.daily));
  return charts;
}

}  // namespace patina
