#include "core/methods/lifetime/pace_fit.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "core/methods/numerics/statistics.h"
#include "core/methods/seasons/belief.h"

namespace patina::lifetime {
namespace {

// Bursts are measured between quarters of a life, the scale at which they matter to a forecast.
constexpr std::size_t kQuarters = 4;
constexpr double kPriorGrowthSd = 0.2;  // Of the log ratio of a second half's rate to the first's.
constexpr double kWeatherGrowthSd =
    0.1;  // The same for the weather, which does not age with a coating.
constexpr double kPriorBurstiness = 0.5;  // It counts as one degree of freedom.
// Outdoors, sites differ in their salt by about this much in the logarithm. A few platforms may be
// alike by chance, so this counts for as much as several of them.
constexpr double kPriorSiteSd = 0.4;
constexpr double kPriorSites = 5;

struct Stretch {
  std::size_t platform = 0;
  std::array<double, kQuarters + 1> ages{};
  std::array<ClockReading, kQuarters> quarters;
  std::array<double, kQuarters> factors{};  // Each quarter's season, over the year's mean.
  ClockReading whole;
};

std::vector<Stretch> sound_stretches(Clock clock, std::span<const Life> lives,
                                     const seasons::Belief& belief) {
  std::vector<Stretch> stretches;
  for (const Life& life : lives) {
    Stretch stretch{.platform = life.platform};
    const double end = std::min(life.sound_until, life.last_heard());
    for (std::size_t i = 0; i <= kQuarters; ++i) {
      stretch.ages[i] = std::lerp(life.first_heard(), end, static_cast<double>(i) / kQuarters);
    }
    for (std::size_t i = 0; i < kQuarters; ++i) {
      const ClockReading from = life.at(stretch.ages[i])[clock];
      const ClockReading to = life.at(stretch.ages[i + 1])[clock];
      stretch.quarters[i] = {to.amount - from.amount, to.days - from.days};
      stretch.factors[i] = belief.mean_factor(seasons::days_by_month(
          {life.began + stretch.ages[i], stretch.ages[i + 1] - stretch.ages[i]}));
      stretch.whole = {stretch.whole.amount + to.amount - from.amount,
                       stretch.whole.days + to.days - from.days};
    }
    if (stretch.whole.days >= 1) stretches.push_back(stretch);
  }
  return stretches;
}

// Does the clock speed up or slow down with age, beyond what chance would show on this many
// platforms? A power p of age makes the second half of any life 2^p − 1 times the first.
void fit_trend(Clock clock, std::span<const Stretch> stretches, double days_of_weather,
               Pace& pace) {
  std::map<std::size_t, std::vector<double>> by_platform;
  for (const auto& [platform, ages, quarters, factors, whole] : stretches) {
    pace.trend_days = std::max(pace.trend_days, ages.back());
    const double early_days = quarters[0].days * factors[0] + quarters[1].days * factors[1];
    const double late_days = quarters[2].days * factors[2] + quarters[3].days * factors[3];
    if (ages.front() > ages.back() / 10 || std::min(early_days, late_days) < 1) continue;
    const double early = (quarters[0].amount + quarters[1].amount) / early_days;
    const double late = (quarters[2].amount + quarters[3].amount) / late_days;
    if (early + late <= 0) continue;
    const double floor = (early + late) / 100;
    by_platform[platform].push_back(std::log(std::max(late, floor) / std::max(early, floor)));
  }
  pace.drift = kPriorGrowthSd;
  if (by_platform.size() < 3) return;

  std::vector<double> growths;
  growths.reserve(by_platform.size());
  for (const auto& [platform, values] : by_platform) growths.push_back(mean(values));
  // Platforms that stood together cannot average away a second half that was wetter than the first,
  // or an error in the seasons.
  const double half = days_of_weather / 2;
  const double shared =
      2 * std::pow(pace.site.anomaly_sd, 2) *
          (seasons::anomaly_variance(half) - seasons::anomaly_covariance(half, half)) +
      2 * std::pow(pace.site.doubt, 2);
  const double noise = variance(growths) / static_cast<double>(growths.size());
  const double prior_sd =
      pace.site.outdoors() && of_environment(clock) ? kWeatherGrowthSd : kPriorGrowthSd;
  const double credibility = 1 / (1 + (noise + shared) / (prior_sd * prior_sd));
  pace.trend = std::clamp(std::log2(1 + std::exp(credibility * mean(growths))), 0.3, 3.0);
  pace.drift = std::sqrt(credibility * noise);
}

// The days that each quarter was watched for, weighed by the trend and the season.
std::array<double, kQuarters> paced_days(const Stretch& stretch, const Pace& pace) {
  std::array<double, kQuarters> days{};
  for (std::size_t i = 0; i < kQuarters; ++i) {
    const double from = stretch.ages[i];
    const double to = stretch.ages[i + 1];
    days[i] = stretch.quarters[i].days * stretch.factors[i] * (pace.paced(to) - pace.paced(from)) /
              (to - from);
  }
  return days;
}

double rate_of(const Stretch& stretch, const Pace& pace) {
  double days = 0;
  for (const double quarter : paced_days(stretch, pace)) days += quarter;
  return stretch.whole.amount / days;
}

double burstiness_of(Clock clock, std::span<const Stretch> stretches, const Pace& pace) {
  double squares = kPriorBurstiness;
  double degrees = 1;
  double of_anomaly = 0;
  for (const Stretch& stretch : stretches) {
    const double rate = rate_of(stretch, pace);
    const auto days = paced_days(stretch, pace);
    // A count's relative variance falls as its rate rises; this is for the fleet's rate.
    const double scale = counts_events(clock) ? rate / pace.rate : 1;
    // The anomaly moves one quarter against another too, and forecasts allow for it separately.
    const double span = stretch.ages.back() - stretch.ages.front();
    const double anomaly =
        std::pow(pace.site.anomaly_sd, 2) *
        (seasons::anomaly_variance(span / kQuarters) - seasons::anomaly_variance(span));
    for (std::size_t i = 0; i < kQuarters; ++i) {
      if (!(days[i] > 0)) continue;
      const double excess = stretch.quarters[i].amount / (rate * days[i]) - 1;
      squares += scale * stretch.quarters[i].days * excess * excess;
      degrees += 1;
      of_anomaly += scale * stretch.quarters[i].days * anomaly;
    }
    degrees -= 1;
  }
  return std::max(squares - of_anomaly, squares / 2) / degrees;
}

// The variance of the log rate between sites, where the lives showed the variance `seen`.
double site_variance(std::span<const Stretch> stretches, double seen) {
  std::set<std::size_t> platforms;
  for (const Stretch& stretch : stretches) platforms.insert(stretch.platform);
  const auto sites = static_cast<double>(platforms.size());
  return (sites * seen + kPriorSites * kPriorSiteSd * kPriorSiteSd) / (sites - 1 + kPriorSites);
}

}  // namespace

PaceSummary fit_pace(Clock clock, std::span<const Life> lives, const seasons::Profile& site,
                     double days_of_weather) {
  if (clock == age) return {.pace = {}, .share_running = 1};
  std::vector<Stretch> stretches = sound_stretches(clock, lives, {site, {}});
  std::erase_if(stretches, [](const Stretch& stretch) { return !(stretch.whole.amount > 0); });
  PaceSummary summary;
  if (stretches.empty()) return summary;

  Pace& pace = summary.pace;
  pace.site = site;
  fit_trend(clock, stretches, days_of_weather, pace);
  std::vector<double> log_rates;
  std::vector<double> inverse_days;
  for (const Stretch& stretch : stretches) {
    log_rates.push_back(std::log(rate_of(stretch, pace)));
    inverse_days.push_back(1 / stretch.whole.days);
  }
  pace.rate = std::exp(mean(log_rates));
  pace.burstiness = burstiness_of(clock, stretches, pace);

  // Bursts explain some of the differences between lives. They are never taken to explain all:
  // that would ignore a panel's own record, on the word of a few platforms.
  const double seen = variance(log_rates);
  double lasting = std::max(seen - *pace.burstiness * mean(inverse_days), seen / 3);
  if (site.outdoors() && weighs_wetness(clock)) lasting = site_variance(stretches, lasting);
  // The fleet's rate is that of its own years, whose luck a new panel does not share.
  const double luck = std::pow(site.anomaly_sd, 2) * seasons::anomaly_variance(days_of_weather);
  pace.spread =
      std::sqrt(lasting + luck + 0.25 / static_cast<double>(stretches.size() * stretches.size()));
  summary.variation = std::hypot(std::sqrt(seen), site.amplitude());
  summary.share_running = static_cast<double>(stretches.size()) / static_cast<double>(lives.size());
  return summary;
}

}  // namespace patina::lifetime
