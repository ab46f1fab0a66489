#include "core/engine/growth/tracker.h"

#include "core/base/text.h"

namespace patina {
namespace {

constexpr std::size_t kNeverThinned = 32;  // The newest.
constexpr std::size_t kRatesToTrust = 8;

std::optional<Time> time_at(std::optional<double> days) {
  if (!days) return std::nullopt;
  return from_unix_seconds(std::round(*days * to_seconds(kDay)));
}

}  // namespace

void GrowthTracker::observe(const PanelContext& /*context*/, const GrowthSettings& /*settings*/,
                            const Growth& growth) {
  if (points_.size() == kMostPoints) thin();
  points_.push_back({to_days(growth.time.time_since_epoch()), growth.value});
  newest_ = growth.time;
  ++measurements_;
}

void GrowthTracker::thin() {
  const auto hole = [this](std::size_t i) { return points_[i + 1].time - points_[i - 1].time; };
  std::size_t least_missed = 1;
  for (std::size_t i = 2; i + kNeverThinned < points_.size(); ++i) {
    if (hole(i) < hole(least_missed)) least_missed = i;
  }
  points_.erase(points_.begin() + static_cast<std::ptrdiff_t>(least_missed));
}

Forecast GrowthTracker::forecast(const PanelContext& context,
                                 const GrowthSettings& settings) const {
  growth::Options options = settings.options;
  if (context.entry.growth_limit) options.limit = context.entry.growth_limit;
  options.horizon = to_days(context.forecast.horizon);
  const growth::Summary summary = growth::forecast(points_, options);

  Forecast forecast{.kind = Kind::growth,
                    .as_of = newest_,
                    .state = summary.rates > 0 ? State::ok : State::learning,
                    .days_ahead = summary.ahead,
                    .model = "voight-1",
                    .calibrated = summary.rates >= kRatesToTrust,
                    .reason = join(summary.reasons, " ")};
  if (summary.limit_reached) forecast.state = State::failed;
  forecast.details.add("value", summary.value).add("limit", options.limit);
  if (summary.rate) forecast.details.add("rate_per_year", *summary.rate * kDaysPerYear);
  forecast.details.add("measurements", measurements_)
      .add("accelerating", summary.accelerating)
      .add("alpha", summary.alpha)
      .add("switch_time", time_at(summary.switch_time));
  if (summary.linear) forecast.details.add("linear_p50", time_at((*summary.linear)[2]));
  return forecast;
}

growth::InverseRate GrowthTracker::inverse_rate(const GrowthSettings& settings) const {
  return growth::forecast(points_, settings.options).inverse_rate;
}

}  // namespace patina
