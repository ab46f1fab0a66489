#include "core/methods/thickness/assessment.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "core/base/text.h"

namespace patina::thickness {
namespace {

constexpr double kSameOriginal = 0.02;  // So 0.315 in and 8 mm are one plate.

// Steel does not grow back: a plate of another thickness is a new one, and so is one that has
// clearly lost most of its depth of corrosion. On one visit, that is only another part of it.
bool was_renewed(const Assessment& before, const Sample& sample, const Estimate& depth,
                 bool same_visit) {
  const Estimate& old = before.history.back().depth;
  return std::abs(sample.original / before.sample.original - 1) > kSameOriginal ||
         (!same_visit && depth.high < old.low && depth.value < old.value / 2);
}

void remark_on_readings(Assessment& assessment, const AssessmentOptions& options) {
  const Sample& sample = assessment.sample;
  if (sample.far_above > 0) {
    assessment.remarks.push_back(
        fmt::format("Noise does not explain {} well above the original thickness. Such readings "
                    "are taken as uncorroded.",
                    count_of(sample.far_above, "reading")));
  }
  if (sample.plain_mean > 0.9 * sample.original) {
    assessment.remarks.emplace_back(
        "The readings are under a tenth of the original thickness: check that they are not "
        "inches.");
  }
  if (options.precision && !assessment.more_readings) {
    assessment.remarks.push_back(fmt::format(
        "No number of readings gives ±{:g} mm: the gauge error alone leaves ±{:.2f} mm.",
        *options.precision, finest_precision(assessment.posterior)));
  }
}

void remark_on_trend(Assessment& assessment) {
  auto& remarks = assessment.remarks;
  if (assessment.failed()) {
    remarks.push_back(fmt::format(
        "The mean thickness is below the limit of {:g} mm with a probability of {:.0f} %.",
        *assessment.limit, 100 * *assessment.p_limit_reached));
  } else if (!assessment.limit) {
    remarks.emplace_back("No limit is set, so there is no window.");
  } else if (!assessment.trend) {
    remarks.emplace_back("A window needs a second survey.");
  } else if (!assessment.trend->thinning) {
    remarks.emplace_back("The surveys do not yet show thinning beyond their own uncertainty.");
  } else if (assessment.trend->crooked) {
    remarks.emplace_back("The surveys do not follow a steady rate, but the window assumes one.");
  } else if (!assessment.well_founded()) {
    remarks.emplace_back("Two surveys cannot show whether the rate is steady.");
  }
}

}  // namespace

Assessment assess(std::span<const DatedSample> surveys, const AssessmentOptions& options) {
  Assessment assessment{.limit = options.limit};
  std::vector<DatedDepth> depths;
  std::string fault;
  std::size_t before_renewal = 0;
  for (const auto& [time, sample] : surveys) {
    fault = fault_of(sample);
    if (sample.thinnest)
      assessment.thinnest =
          std::min(*sample.thinnest, assessment.thinnest.value_or(*sample.thinnest));
    if (!fault.empty()) continue;
    assessment.posterior = infer(sample, options.posterior);
    const Estimate depth = assessment.posterior.depth.mean.estimate();
    if (!depths.empty() &&
        was_renewed(assessment, sample, depth, time - depths.back().time < options.longest_visit)) {
      before_renewal += depths.size();
      depths.clear();
      assessment.history.clear();
      assessment.thinnest = sample.thinnest;
    }
    assessment.sample = sample;
    assessment.history.push_back({time, depth});
    depths.push_back({time, assessment.posterior.depth.mean});
  }
  if (assessment.thinnest_below_limit()) {
    assessment.remarks.push_back(
        fmt::format("The thinnest reading, {:.4g} mm, is at or below the limit of {:.4g} mm.",
                    *assessment.thinnest, *options.limit));
  }
  if (!fault.empty()) assessment.remarks.push_back("The newest survey is not used: " + fault + ".");
  assessment.usable = !depths.empty();
  if (!assessment.usable) return assessment;

  TrendOptions trend{.horizon = options.horizon, .seed = options.seed};
  if (options.limit) {
    trend.limit_depth = assessment.sample.original - *options.limit;
    assessment.p_limit_reached = 1 - assessment.posterior.depth.mean.cdf(*trend.limit_depth);
  }
  if (options.precision) {
    assessment.more_readings = more_readings_for(assessment.posterior, *options.precision);
  }
  if (depths.size() >= 2) assessment.trend = fit_trend(depths, trend);

  remark_on_trend(assessment);
  if (before_renewal > 0 && !assessment.well_founded()) {
    assessment.remarks.push_back(
        fmt::format("The plate seems to have been renewed, so the forecast leaves out {}.",
                    count_of(before_renewal, "earlier survey")));
  }
  remark_on_readings(assessment, options);
  return assessment;
}

}  // namespace patina::thickness
