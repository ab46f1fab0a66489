#include "core/methods/thickness/location.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/core.h>

#include "core/base/text.h"
#include "core/methods/thickness/location_window.h"

namespace patina::thickness {
namespace {

// A reading that is thicker than the one before by both of these is of new metal.
constexpr double kRenewalShare = 0.1;
constexpr double kRenewalNoises = 5;

// Two readings differ beyond their noise, with 95 % probability, at this many standard deviations.
constexpr double kClearDifference = 1.645 * std::numbers::sqrt2;

std::span<const DatedReading> since_renewal(std::span<const DatedReading> readings, double noise) {
  std::size_t start = 0;
  for (std::size_t i = 1; i < readings.size(); ++i) {
    const double gain = readings[i].thickness - readings[i - 1].thickness;
    if (gain > std::max(kRenewalShare * readings[i].thickness, kRenewalNoises * noise)) start = i;
  }
  return readings.subspan(start);
}

double rate_between(const DatedReading& earlier, const DatedReading& later) {
  return (earlier.thickness - later.thickness) / (later.time - earlier.time);
}

std::optional<std::string> remark_on_window(const LocationAssessment& assessment,
                                            const LocationOptions& options) {
  const std::vector<DatedReading>& history = assessment.history;
  if (assessment.limit_reached) {
    return fmt::format("A reading of {:.4g} mm is at or below the limit of {:.4g} mm.",
                       assessment.thinnest, *options.limit);
  }
  if (history.size() < 2) return "A rate needs a second reading.";
  if (!options.limit) return "No limit is set, so there is no window.";
  const DatedReading& before = history.end()[-2];
  const double recent_loss = before.thickness - history.back().thickness;
  const double steady_loss = *assessment.long_term_rate * (history.back().time - before.time);
  if (recent_loss - steady_loss > kClearDifference * options.noise)
    return "The rate of loss has increased.";
  if (history.front().thickness - history.back().thickness < kClearDifference * options.noise) {
    return "The readings do not yet show thinning beyond their own uncertainty.";
  }
  if (history.size() == 2) return "Two readings cannot show whether the rate is steady.";
  return std::nullopt;
}

}  // namespace

LocationAssessment assess_location(std::span<const DatedReading> readings,
                                   const LocationOptions& options) {
  const std::span<const DatedReading> history = since_renewal(readings, options.noise);
  LocationAssessment assessment{
      .history = {history.begin(), history.end()},
      .thinnest = std::ranges::min(history, {}, &DatedReading::thickness).thickness};
  assessment.limit_reached = options.limit && assessment.thinnest <= *options.limit;
  if (history.size() >= 2) {
    assessment.long_term_rate = rate_between(history.front(), history.back());
    assessment.short_term_rate = rate_between(history[history.size() - 2], history.back());
  }
  if (assessment.limit_reached) {
    assessment.remaining_life = 0;
    assessment.window = Window{{}, 0};
  } else if (options.limit && history.size() >= 2) {
    const double rate = std::max(*assessment.long_term_rate, *assessment.short_term_rate);
    if (rate > 0) assessment.remaining_life = (history.back().thickness - *options.limit) / rate;
    assessment.window = location_window(history, options);
  }

  if (auto remark = remark_on_window(assessment, options)) assessment.remarks.push_back(*remark);
  if (const auto earlier = readings.first(readings.size() - history.size()); !earlier.empty()) {
    assessment.remarks.push_back(
        fmt::format("The thickness rose from {:.4g} to {:.4g} mm. That was taken as a repair, so "
                    "the result leaves out {}. If there was no repair, measure the location again.",
                    earlier.back().thickness, history.front().thickness,
                    count_of(earlier.size(), "earlier reading")));
  }
  return assessment;
}

}  // namespace patina::thickness
