#include "core/methods/lifetime/threshold_fit.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <vector>

#include "core/base/random.h"
#include "core/methods/numerics/distributions.h"
#include "core/methods/numerics/statistics.h"

namespace patina::lifetime {
namespace {

// A lognormal prior on a standard deviation. Together the first two put a life's coefficient of
// variation between about 0.07 and 1; the paper measured 0.40 to 0.72, coatings pooled.
struct SpreadPrior {
  double median;
  double log_sd;

  double log_density(double sd) const { return -std::pow(std::log(sd / median) / log_sd, 2) / 2; }
};
constexpr SpreadPrior kPanelPrior = {0.25, 0.8};
constexpr SpreadPrior kPlatformPrior = {0.07, 1.0};
constexpr SpreadPrior kCoatingPrior = {0.35, 0.6};
constexpr double kCentreSd = 2;  // Of β₀, about the data's own mean: only to keep it proper.
constexpr double kLeastSpread = 0.01;

double truncated_normal(double low, double high, double uniform) {
  if (low > 0)
    return -truncated_normal(-high, -low, 1 - uniform);  // Small tails keep their digits.
  const double level = std::lerp(normal_cdf(low), normal_cdf(high), uniform);
  return level > 0 && level < 1 ? std::clamp(normal_quantile(level), low, high)
                                : std::min(high, 0.0);
}

// Proposes from the likelihood, and accepts by the prior.
void redraw_spread(double& sd, double squares, std::size_t count, SpreadPrior prior,
                   Random& random) {
  const double proposal = std::sqrt(squares / (2 * random.gamma(static_cast<double>(count) / 2)));
  const double odds = prior.log_density(proposal) - prior.log_density(sd);
  if (-random.exponential() < odds && proposal > kLeastSpread) sd = proposal;
}

// One of the β_c or u_p.
struct Effect {
  double value = 0;
  double count = 0;
  double sum = 0;  // Of what the other effects leave of its panels' y.

  void redraw(double prior_mean, double prior_sd, double panel_sd, Random& random) {
    const double prior_precision = 1 / (prior_sd * prior_sd);
    const double precision = prior_precision + count / (panel_sd * panel_sd);
    value = (prior_mean * prior_precision + sum / (panel_sd * panel_sd)) / precision +
            random.normal() / std::sqrt(precision);
    sum = 0;
  }
};

double squares_about(std::span<const Effect> effects, double centre) {
  double squares = 0;
  for (const Effect& effect : effects) squares += std::pow(effect.value - centre, 2);
  return squares;
}

double mean_value(std::span<const Effect> effects) {
  double sum = 0;
  for (const Effect& effect : effects) sum += effect.value;
  return sum / static_cast<double>(effects.size());
}

class Sampler {
 public:
  explicit Sampler(std::span<const WearAtFailure> data) {
    std::map<std::size_t, std::size_t> platform_numbers;
    for (const auto& [platform, coating, low, high] : data) {
      panels_.push_back({platform_numbers.emplace(platform, platform_numbers.size()).first->second,
                         coating_numbers_.emplace(coating, coating_numbers_.size()).first->second,
                         low, high, low});
      anchor_ += (std::isfinite(high) ? high : low) / static_cast<double>(data.size());
    }
    centre_ = anchor_;
    platforms_.resize(platform_numbers.size());
    coatings_.resize(coating_numbers_.size(), {.value = anchor_});
    for (const Panel& panel : panels_) {
      platforms_[panel.platform].count += 1;
      coatings_[panel.coating].count += 1;
    }
  }

  void sweep(Random random) {
    redraw_censored(random);
    redraw_effects(random);
    redraw_spreads(random);
  }

  const std::map<std::string_view, std::size_t>& coating_numbers() const {
    return coating_numbers_;
  }
  std::span<const Effect> coatings() const { return coatings_; }
  double platform_variance() const { return platform_sd_ * platform_sd_; }
  double total_variance() const { return platform_variance() + panel_sd_ * panel_sd_; }

 private:
  struct Panel {
    std::size_t platform;
    std::size_t coating;
    double low;
    double high;
    double y;
  };

  double expected(const Panel& panel) const {
    return coatings_[panel.coating].value + platforms_[panel.platform].value;
  }

  void redraw_censored(Random& random) {
    for (Panel& panel : panels_) {
      if (panel.high <= panel.low) continue;
      const double centre = expected(panel);
      panel.y = centre + panel_sd_ * truncated_normal((panel.low - centre) / panel_sd_,
                                                      (panel.high - centre) / panel_sd_,
                                                      random.uniform());
    }
  }

  void redraw_effects(Random& random) {
    for (const Panel& panel : panels_) {
      coatings_[panel.coating].sum += panel.y - platforms_[panel.platform].value;
    }
    for (Effect& coating : coatings_) coating.redraw(centre_, coating_sd_, panel_sd_, random);
    for (const Panel& panel : panels_) {
      platforms_[panel.platform].sum += panel.y - coatings_[panel.coating].value;
    }
    for (Effect& platform : platforms_) platform.redraw(0, platform_sd_, panel_sd_, random);

    const auto coatings = static_cast<double>(coatings_.size());
    Effect centre{.count = coatings, .sum = coatings * mean_value(coatings_)};
    centre.redraw(anchor_, kCentreSd, coating_sd_, random);

    // Moving a constant from the platforms to the coatings changes no y. The steps above would
    // creep along that ridge; this one draws the constant outright.
    const auto platforms = static_cast<double>(platforms_.size());
    Effect shift{.count = platforms, .sum = platforms * mean_value(platforms_)};
    shift.redraw(anchor_ - centre.value, kCentreSd, platform_sd_, random);
    centre_ = centre.value + shift.value;
    for (Effect& coating : coatings_) coating.value += shift.value;
    for (Effect& platform : platforms_) platform.value -= shift.value;
  }

  void redraw_spreads(Random& random) {
    double squares = 0;
    for (const Panel& panel : panels_) squares += std::pow(panel.y - expected(panel), 2);
    redraw_spread(panel_sd_, squares, panels_.size(), kPanelPrior, random);
    redraw_spread(platform_sd_, squares_about(platforms_, 0), platforms_.size(), kPlatformPrior,
                  random);
    redraw_spread(coating_sd_, squares_about(coatings_, centre_), coatings_.size(), kCoatingPrior,
                  random);
  }

  std::map<std::string_view, std::size_t> coating_numbers_;
  std::vector<Panel> panels_;
  std::vector<Effect> platforms_;
  std::vector<Effect> coatings_;
  double anchor_ = 0;
  double centre_ = 0;
  double panel_sd_ = kPanelPrior.median;
  double platform_sd_ = kPlatformPrior.median;
  double coating_sd_ = kCoatingPrior.median;
};

// Any other coating is taken to be like the fleet's own, with one more difference of the prior's
// size, so that a fleet of one coating does not speak for all.
Threshold pool_of(const Thresholds& thresholds) {
  std::vector<double> locations;
  std::vector<double> variances;
  for (const auto& [coating, threshold] : thresholds.by_coating) {
    locations.push_back(threshold.location);
    variances.push_back(threshold.scale * threshold.scale);
  }
  const auto count = static_cast<double>(locations.size());
  const double between =
      (variance(locations) * (count - 1) + std::pow(kCoatingPrior.median, 2)) / count;
  return {mean(locations), std::sqrt(mean(variances) + between),
          thresholds.by_coating.begin()->second.degrees};
}

}  // namespace

ThresholdSummary fit_thresholds(std::span<const WearAtFailure> panels, int sweeps) {
  const auto failed = [](const WearAtFailure& panel) { return std::isfinite(panel.high); };
  if (std::ranges::none_of(panels, failed) || sweeps < 2) return {};

  Sampler sampler(panels);
  std::vector<std::vector<double>> locations(sampler.coatings().size());
  std::vector<double> log_variances;
  double correlation = 0;
  for (int sweep = -sweeps / 5; sweep < sweeps; ++sweep) {
    // A seed for each sweep keeps rules that are compared on nearly the same random numbers.
    sampler.sweep(Random(mix_seed(0, static_cast<std::uint64_t>(sweep))));
    if (sweep < 0) continue;
    for (std::size_t c = 0; c < locations.size(); ++c)
      locations[c].push_back(sampler.coatings()[c].value);
    log_variances.push_back(std::log(sampler.total_variance()));
    correlation += sampler.platform_variance() / sampler.total_variance() / sweeps;
  }

  // A normal whose variance v is scaled inverse χ² with ν degrees is Student's t. For that v,
  // log v has a variance of about 2 / (ν − 1), and a mean of about log s² + 1 / ν.
  const double degrees = std::clamp(1 + 2 / variance(log_variances), 2.0, 1e6);
  const double scatter = std::exp(mean(log_variances) - 1 / degrees);
  ThresholdSummary summary{
      .usable = true, .spread = std::sqrt(scatter), .correlation = correlation};
  for (const auto& [coating, number] : sampler.coating_numbers()) {
    summary.thresholds.by_coating.emplace(
        coating,
        Threshold{mean(locations[number]), std::sqrt(scatter + variance(locations[number])),
                  std::min(degrees, Threshold::kMostDegrees)});
  }
  summary.thresholds.pool = pool_of(summary.thresholds);
  return summary;
}

}  // namespace patina::lifetime
