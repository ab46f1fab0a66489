#include "core/report/charts/thickness.h"

#include <algorithm>
#include <cmath>

#include "core/base/text.h"

namespace patina {
namespace {

Chart::Series density_of(const thickness::Marginal& marginal, std::string label) {
  constexpr int kBins = 32;
  // Three readings leave tails that would squeeze the peak out of sight.
  const double median = marginal.quantile(0.5);
  const double reach = 6 * (marginal.quantile(0.75) - marginal.quantile(0.25));
  const double from = std::max(marginal.quantile(0.001), median - reach);
  const double width = (std::min(marginal.quantile(0.999), median + reach) - from) / kBins;

  Chart::Series series{.label = std::move(label)};
  for (int bin = 0; bin < kBins; ++bin) {
    const double low = from + bin * width;
    series.x.push_back(low + width / 2);
    series.y.push_back((marginal.cdf(low + width) - marginal.cdf(low)) / width);
  }
  return series;
}

Chart posterior_chart(const thickness::Assessment& assessment,
                      thickness::Marginal thickness::Depth::*quantity, const std::string& name) {
  const thickness::Marginal& used = assessment.posterior.depth.*quantity;
  const thickness::Marginal& gauged = assessment.posterior.gauged.*quantity;
  Chart chart{.title = name + " of corrosion depth",
              .caption = "What the newest survey's " +
                         count_of(assessment.sample.count, "reading") + " allow.",
              .x = {name + " (mm)"},
              .y = {.label = "Probability density (1/mm)", .low = 0},
              .series = {density_of(used, "Estimate")}};
  if (used.mean() != gauged.mean() || used.sd() != gauged.sd()) {
    chart.series.push_back(density_of(gauged, "As gauged"));
  }
  return chart;
}

Chart trend_chart(const thickness::Assessment& assessment, std::optional<Time> origin) {
  const auto place = [&](double time) {
    return origin ? on_time_axis(*origin) + time * to_seconds(kDay) : time;
  };
  const double original = assessment.sample.original;
  Chart::Band band{.label = "95 % interval"};
  Chart::Series line{.label = "Steady loss"};
  for (const auto& [time, depth] : assessment.trend->line) {
    band.x.push_back(place(time));
    band.low.push_back(std::clamp(original - depth.high, 0.0, original));
    band.high.push_back(std::clamp(original - depth.low, 0.0, original));
    line.y.push_back(std::clamp(original - depth.value, 0.0, original));
  }
  line.x = band.x;
  Chart::Series surveys{.label = "Surveys", .style = Chart::Series::Style::points};
  for (const auto& [time, depth] : assessment.history) {
    surveys.x.push_back(place(time));
    surveys.y.push_back(original - depth.value);
  }

  Chart chart{.title = "Remaining thickness",
              .x = {"Time", origin ? Chart::Axis::Scale::time : Chart::Axis::Scale::linear},
              .y = {"Mean thickness (mm)"},
              .bands = {band},
              .series = {line, surveys}};
  if (assessment.limit) chart.y_rules.push_back({"Limit", *assessment.limit});
  return chart;
}

}  // namespace

std::vector<Chart> thickness_charts(const thickness::Assessment& assessment,
                                    std::optional<Time> origin) {
  std::vector<Chart> charts;
  if (!assessment.usable) return charts;
  if (assessment.trend) charts.push_back(trend_chart(assessment, origin));

  Chart mean = posterior_chart(assessment, &thickness::Depth::mean, "Mean");
  mean.x_rules.push_back({"Plain average", assessment.sample.plain_mean});
  if (assessment.p_limit_reached > 1e-3) {
    mean.x_rules.push_back({"Limit", assessment.sample.original - *assessment.limit});
  }
  charts.push_back(std::move(mean));
  charts.push_back(posterior_chart(assessment, &thickness::Depth::sd, "Standard deviation"));
  return charts;
}

}  // namespace patina
