#include "core/methods/lifetime/season_fit.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace patina::lifetime {
namespace {

// Even the best clock misses this share of what the weather does to a coating.
constexpr double kUnmeasuredShare = 0.2;

// The current changes once a coating has failed, while the environment's clocks run on as before.
seasons::FitSummary fit_clock(Clock clock, std::span<const Life> lives,
                              const seasons::Profile& prior) {
  std::vector<seasons::MonthlyRecord> records;
  for (const Life& life : lives) {
    seasons::MonthlyRecord& record = records.emplace_back();
    life.for_each_step(clock, of_environment(clock) ? kNever : life.sound_until,
                       [&](seasons::Span span, ClockReading gained) {
                         record.add(span, gained.amount, gained.days);
                       });
  }
  return seasons::fit(records, prior);
}

// The standard deviation of the anomaly in a rule's log rate of wear.
double anomaly_of(const Rule& rule, const PerClock<Pace>& paces) {
  double sd = 0;
  for (const Clock clock : kClocks) sd += rule.exponents[clock] * paces[clock].site.anomaly_sd;
  return sd;
}

double anomaly_of_wear(const Model& model) {
  double sd = 0;
  for (const Rule& rule : model.rules) sd += rule.weight * anomaly_of(rule, model.paces);
  return sd;
}

// The fleet's years had their luck, and other years will have as much that it did not see.
double luck_for_unit_anomaly(double days_of_weather) {
  return std::sqrt(2 * seasons::anomaly_variance(days_of_weather));
}

}  // namespace

FleetSeasons fit_seasons(std::span<const Life> lives,
                         const std::optional<seasons::MonthlyRecord>& wet_hours) {
  const seasons::FitSummary wet = fit_clock(wetness, lives, seasons::kUnknownSite);
  std::optional<seasons::Profile> weather;
  if (wet_hours) weather = seasons::fit({&*wet_hours, 1}).profile;

  FleetSeasons found;
  for (const Clock clock : kClocks) {
    if (clock == age) continue;
    const seasons::FitSummary own = fit_clock(clock, lives, seasons::kUnknownSite);
    found.seen[clock] = found.ahead[clock] = own.profile;
    // Thresholds rest on the time before failure, which is all that the charge's record holds.
    if (clock == charge) found.days = own.days;
    if (!weather) continue;

    seasons::Profile& ahead = found.ahead[clock];
    ahead = seasons::raised_to(*weather, seasons::elasticity(own, wet));
    // Wetness is not all that moves a clock, so its months are no steadier than the fleet's were.
    ahead.month_sd = std::max(ahead.month_sd, own.profile.month_sd);
    ahead.anomaly_sd = std::max(ahead.anomaly_sd, own.profile.anomaly_sd);
    found.seen[clock] = fit_clock(clock, lives, ahead).profile;
  }
  return found;
}

double luck_of_years(const Model& model, double days_of_weather) {
  return std::abs(anomaly_of_wear(model)) * luck_for_unit_anomaly(days_of_weather);
}

void allow_for_shared_weather(Model& model, double days_of_weather) {
  const double of_wear = anomaly_of_wear(model);
  const double luck = luck_for_unit_anomaly(days_of_weather);
  for (Rule& rule : model.rules) {
    const double mismatch =
        std::hypot(anomaly_of(rule, model.paces) - of_wear, kUnmeasuredShare * of_wear);
    const auto widen = [&](Threshold& threshold) {
      threshold.scale = std::hypot(threshold.scale, mismatch * luck);
    };
    widen(rule.thresholds.pool);
    for (auto& [coating, threshold] : rule.thresholds.by_coating) widen(threshold);
  }
}

}  // namespace patina::lifetime
