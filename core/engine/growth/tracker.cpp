#include "core/engine/growth/tracker.h"

#include "core/base/text.h"
#include "core/methods/numerics/thinning.h"

namespace patina {
namespace {

constexpr std::ptrdiff_t kNeverThinned = 32;  // The newest.
// A window is calibrated from this many rates, or from this many points where noise makes few rates
// of them.
constexpr std::size_t kRatesToTrust = 8;
constexpr std::size_t kPointsToTrust = 50;

bool is_well_founded(const growth::Summary& summary) {
  return summary.rates >= (summary.points.size() >= kPointsToTrust ? 1 : kRatesToTrust);
}

std::optional<Time> time_at(std::optional<double> days) {
  if (!days) return std::nullopt;
  return from_unix_seconds(std::round(*days * to_seconds(kDay)));
}

growth::Options options_for(const PanelContext& context, const GrowthSettings& settings) {
  growth::Options options = settings.options;
  if (context.entry.growth_limit) options.limit = context.entry.growth_limit;
  const Population* sisters = settings.populations.find(context.entry.growth_population);
  if (!options.limit && sisters != nullptr) options.limit = sisters->limit;
  options.horizon = to_days(context.forecast.horizon);
  return options;
}

}  // namespace

void GrowthTracker::observe(const PanelContext& /*context*/, const GrowthSettings& /*settings*/,
                            const Growth& growth) {
  if (points_.size() == kMostPoints)
    erase_most_crowded(points_, kNeverThinned, &growth::Point::time);
  points_.push_back({epoch_days(growth.time), growth.value});
  newest_ = growth.time;
  ++measurements_;
}

Forecast GrowthTracker::forecast(const PanelContext& context,
                                 const GrowthSettings& settings) const {
  const growth::Options options = options_for(context, settings);
  const growth::Summary summary = growth::forecast(points_, options);

  // A newest value that is not believed yet was not used.
  const Time as_of = summary.now == epoch_days(newest_)
                         ? newest_
                         : *from_unix_seconds(summary.now * to_seconds(kDay));
  Forecast forecast{.kind = Kind::growth,
                    .as_of = as_of,
                    .state = summary.rates > 0 ? State::ok : State::learning,
                    .days_ahead = summary.ahead,
                    .model = "voight-1",
                    .calibrated = summary.limit_reached || is_well_founded(summary),
                    .reason = join(summary.reasons, " ")};
  if (summary.limit_reached) forecast.state = State::failed;
  forecast.details.add("value", summary.value).add("limit", options.limit);
  if (summary.rate) forecast.details.add("rate_per_year", *summary.rate * kDaysPerYear);
  forecast.details.add("measurements", measurements_)
      .add("accelerating", summary.accelerating)
      .add("alpha", summary.alpha)
      .add("switch_time", time_at(summary.switch_time));
  if (summary.linear) forecast.details.add("linear_p50", time_at((*summary.linear)[2]));
  if (const Population* sisters = settings.populations.find(context.entry.growth_population)) {
    learn_from_sisters(*sisters, summary.points, *options.limit, context.forecast.horizon,
                       forecast);
  }
  if (summary.newest_at_limit) forecast.warn_of_unconfirmed_value();
  return forecast;
}

growth::InverseRate GrowthTracker::inverse_rate(const PanelContext& context,
                                                const GrowthSettings& settings) const {
  return growth::forecast(points_, options_for(context, settings)).inverse_rate;
}

}  // namespace patina
