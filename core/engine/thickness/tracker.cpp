#include "core/engine/thickness/tracker.h"

#include "core/base/text.h"
#include "core/methods/numerics/thinning.h"

namespace patina {
namespace {

bool is_usable(const thickness::Sample& sample) {
  return fault_of(sample).empty();
}

}  // namespace

void ThicknessTracker::observe(const PanelContext& /*context*/, const ThicknessSettings& settings,
                               const Survey& survey) {
  thickness::Sample sample =
      thickness::summarize(survey.original_mm, survey.thickness_mm, settings.noise);
  // A faulty survey is kept while it is the newest, to be named in the forecast. After that it is
  // kept only while no later survey has a reading as thin.
  std::erase_if(surveys_, [&sample](const DatedSurvey& earlier) {
    return !is_usable(earlier.second) &&
           !(earlier.second.thinnest && earlier.second.thinnest < sample.thinnest);
  });
  surveys_.emplace_back(survey.time, std::move(sample));
  if (surveys_.size() > kMostSurveys) erase_most_crowded(surveys_, 2, &DatedSurvey::first);
}

thickness::Assessment ThicknessTracker::assess(const PanelContext& context,
                                               const ThicknessSettings& settings) const {
  std::vector<thickness::DatedSample> samples;
  samples.reserve(surveys_.size());
  for (const auto& [time, sample] : surveys_) {
    samples.push_back({epoch_days(time), sample});
  }
  thickness::AssessmentOptions options = assessment_options(settings);
  if (context.entry.thickness_limit) options.limit = context.entry.thickness_limit;
  options.horizon = to_days(context.forecast.horizon);
  options.longest_visit = 0.5;  // As for the readings of a table.
  return thickness::assess(samples, options);
}

Forecast ThicknessTracker::forecast(const PanelContext& context,
                                    const ThicknessSettings& settings) const {
  Forecast forecast{.kind = Kind::thickness, .model = "thickness-bayes"};
  if (surveys_.empty()) {
    forecast.reason = "There is no survey yet.";
    return forecast;
  }

  const thickness::Assessment assessment = assess(context, settings);
  forecast.reason = join(assessment.remarks, " ");
  forecast.as_of = surveys_.back().first;
  forecast.details = details_of(assessment);
  if (assessment.thinnest_below_limit()) forecast.state = State::warning;
  if (!assessment.usable) return forecast;

  for (const auto& [time, sample] : surveys_) {
    if (is_usable(sample)) forecast.as_of = time;
  }
  forecast.days_ahead = assessment.window();
  forecast.calibrated = assessment.failed() || assessment.well_founded();
  if (assessment.failed()) {
    forecast.state = State::failed;
  } else if (assessment.trend && !assessment.thinnest_below_limit()) {
    forecast.state = State::ok;
  }
  if (assessment.trend) {
    forecast.details.add("rate_per_year", assessment.trend->rate.value * kDaysPerYear);
  }
  return forecast;
}

thickness::AssessmentOptions assessment_options(const ThicknessSettings& settings) {
  thickness::AssessmentOptions options{
      .posterior = {.gauge = settings.gauge, .iterate = settings.iterate},
      .limit = settings.limit,
      .precision = settings.precision};
  if (!settings.gauge_error) options.posterior.gauge.reset();
  return options;
}

Record details_of(const thickness::Assessment& assessment) {
  Record thinnest;
  thinnest.add("thinnest", assessment.thinnest);
  if (assessment.thinnest && assessment.limit) {
    thinnest.add("thinnest_below_limit", assessment.thinnest_below_limit());
  }
  if (!assessment.usable) return thinnest.add("limit", assessment.limit);
  const thickness::Estimate mean = assessment.history.back().depth;
  const thickness::Estimate sd = assessment.posterior.depth.sd.estimate();
  Record record;
  record.add("surveys", assessment.history.size())
      .add("readings", assessment.sample.count)
      .add("depth_mean", mean.value)
      .add("depth_mean_low", mean.low)
      .add("depth_mean_high", mean.high)
      .add("depth_sd", sd.value)
      .add("depth_sd_low", sd.low)
      .add("depth_sd_high", sd.high)
      .add("uncorrected_mean", assessment.posterior.gauged.mean.quantile(0.5))
      .add("classical_mean", assessment.sample.plain_mean)
      .add("more_readings", assessment.more_readings)
      .add("limit", assessment.limit)
      .add("p_limit_reached", assessment.p_limit_reached)
      .add_all(thinnest);
  return record;
}

}  // namespace patina
