#include "core/methods/metal_loss/wandering_futures.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/methods/metal_loss/hypothesis.h"
#include "core/methods/metal_loss/particles.h"
#include "core/methods/numerics/distributions.h"
#include "core/methods/numerics/minimize.h"

namespace patina::metal_loss {
namespace {

// Gauss–Hermite's rule of five points, for a standard normal variable.
constexpr std::array<std::pair<double, double>, 5> kHermite = {{{-2.856970013873, 0.011257411328},
                                                                {-1.355626179974, 0.222075922006},
                                                                {0, 0.533333333333},
                                                                {1.355626179974, 0.222075922006},
                                                                {2.856970013873, 0.011257411328}}};
constexpr std::size_t kLossStrata = 12;
constexpr double kCertain = 0.9999;  // A passage that is this likely is not followed further.
constexpr double kLeastLogSd = 1e-6;
constexpr double kLargestLogGain = 600;

// The log-normal gain from now until some moment.
struct Gain {
  double median = 0;  // Given that there is any.
  double log_sd = 0;
  double with_loss = 0;  // The covariance of its logarithm with the loss now.
  double p_any = 0;
};

// Adds up one particle's gains, stretch by stretch.
class GainSum {
 public:
  GainSum(const Hypothesis& particle, LongRunShift shift) : h_(particle), shift_(shift) {}

  // `forgotten` is the share of each shift that applies to the stretch.
  Gain add(const Transition& transition, const Stretch& stretch, LongRunShift forgotten) {
    Vector effect = transition.effect;
    effect[kFactor] = 1;
    double shared = std::inner_product(effect.begin(), effect.end(), covariance_.begin(), 0.0);
    covariance_[kWeather] *= transition.weather.decay;
    covariance_[kAnomaly] *= transition.anomaly.decay;

    const double beta = h_.mean[kBeta];
    Increment next = predict(h_, transition);
    apply_factor(h_, next);
    const double lumps = std::log1p(transition.scatter(h_.variability, false));
    // Months that were never seen are as much colder than thought in every year.
    const double unseen = beta * stretch.ignorance;
    const double luck = shift_.sd * forgotten.weather;
    shared += unseen * with_unseen_ + luck * with_luck_;
    next.variance += lumps + unseen * unseen + luck * luck;
    const double log_gain = std::log(next.median) + (beta * beta * stretch.swing - lumps) / 2 +
                            shift_.weather * forgotten.weather + shift_.anomaly * forgotten.anomaly;

    const double share = add_logarithm(log_gain, next.variance, shared);
    for (std::size_t i = 0; i < kParts; ++i) {
      covariance_[i] += share * (next.covariance[i] - covariance_[i]);
    }
    with_unseen_ += share * (unseen - with_unseen_);
    with_luck_ += share * (luck - with_luck_);
    days_ += stretch.days;
    scatter_ = (1 - share) * (1 - share) * scatter_ + share * share / stretch.days;
    return with_bursts();
  }

 private:
  // With d = x − sum, the new sum is sum + log(1 + exp d), which takes a quadrature over d alone.
  // Gives the mean share of x in the new sum: by Stein's lemma, covariances mix in that proportion.
  double add_logarithm(double mean, double variance, double shared) {
    if (days_ == 0) {
      mean_ = mean;
      variance_ = variance;
      return 1;
    }
    const double sd = root_of(variance + variance_ - 2 * shared);
    double rise = 0;
    double square = 0;
    double share = 0;
    for (const auto& [z, weight] : kHermite) {
      const double ratio = std::exp(std::min(mean - mean_ + sd * z, kLargestLogGain));
      const double step = std::log1p(ratio);
      rise += weight * step;
      square += weight * step * step;
      share += weight * ratio / (1 + ratio);
    }
    mean_ += rise;
    variance_ = std::max(variance_ + square - rise * rise + 2 * share * (shared - variance_), 0.0);
    return share;
  }

  // Bursts are applied to the sum and not to each stretch, so that a dry spell can span several.
  Gain with_bursts() const {
    const double burstiness = h_.variability.burstiness;
    const Bursts bursts(burstiness * burstiness * scatter_);
    const double variance = std::log1p(bursts.scatter_if_any);
    const double p_any = 1 - bursts.p_none;
    return {.median = std::exp(std::min(mean_ - variance / 2, kLargestLogGain)) / p_any,
            .log_sd = std::max(std::sqrt(variance_ + variance), kLeastLogSd),
            .with_loss = covariance_[kLoss],
            .p_any = p_any};
  }

  Hypothesis h_;
  LongRunShift shift_;
  double days_ = 0;
  double mean_ = 0;  // Of the logarithm of the sum, as are the next four.
  double variance_ = 0;
  Vector covariance_{};
  double with_unseen_ = 0;
  double with_luck_ = 0;
  double scatter_ = 0;  // The sum's relative variance from bursts, if one day's were one.
};

// A particle's gain, `share` of the way through a stretch.
Gain between(const Gain& before, const Gain& after, double share) {
  if (before.p_any == 0) return {after.median * share, after.log_sd, after.with_loss, after.p_any};
  return {std::lerp(before.median, after.median, share),
          std::lerp(before.log_sd, after.log_sd, share),
          std::lerp(before.with_loss, after.with_loss, share),
          std::lerp(before.p_any, after.p_any, share)};
}

// One value that the loss may have now, according to one particle.
struct Start {
  std::size_t particle = 0;
  double weight = 0;
  double loss = 0;
  double z = 0;       // Its distance from the particle's mean,
  double per_sd = 0;  // in standard deviations, of which this is the reciprocal.
};

double p_reaching(std::span<const Start> starts, std::span<const Gain> gains, double level) {
  double sum = 0;
  for (const Start& start : starts) {
    const Gain& gain = gains[start.particle];
    if (start.loss >= level) {
      sum += start.weight;
    } else if (gain.median > 0) {
      const double explained = gain.with_loss * start.per_sd;
      const double sd =
          std::max(root_of(gain.log_sd * gain.log_sd - explained * explained), kLeastLogSd);
      const double margin = std::log(gain.median / (level - start.loss)) + explained * start.z;
      sum += start.weight * gain.p_any * normal_cdf(margin / sd);
    }
  }
  return sum;
}

// The loss that is not exceeded with probability `level`.
double loss_quantile(std::span<const Start> starts, std::span<const Gain> gains, double level) {
  const double least = std::ranges::min(starts, {}, &Start::loss).loss;
  const double scale = std::ranges::max(starts, {}, &Start::loss).loss - least +
                       std::ranges::max(gains, {}, &Gain::median).median;
  const auto excess = [&](double log_rise) {
    return 1 - level - p_reaching(starts, gains, least + scale * std::exp(log_rise));
  };
  constexpr double kSearched = 20;  // Logarithms on either side of the scale.
  if (scale == 0 || excess(-kSearched) >= 0) return least;
  if (excess(kSearched) <= 0) return least + scale * std::exp(kSearched);
  return least + scale * std::exp(find_root(excess, -kSearched, kSearched));
}

// The filter fills gaps in the charge at its typical rate. A sensor that dies must not earn time,
// so in a window they count as fast as the days ahead do.
void hasten_gaps(Hypothesis& h, double counted, LongRunShift shift) {
  const double factor = std::exp(std::max(shift.weather + shift.anomaly, 0.0));
  h.mean[kLoss] += (factor - 1) * std::max(h.mean[kLoss] - counted, 0.0);
  for (std::size_t i = 0; i < kParts; ++i) {
    h.covariance[kLoss][i] *= factor;
    h.covariance[i][kLoss] *= factor;
  }
}

class WanderingFutures : public Futures {
 public:
  WanderingFutures(const WanderingOptions& options, std::vector<Hypothesis> particles,
                   const RecentPast& past, double age, std::optional<CountedLoss> counted)
      : options_(options), particles_(std::move(particles)), age_(age), counted_(counted) {
    for (Hypothesis& h : particles_) {
      truncate(h, kSlowing, kLeastSlowing);
      const LongRunShift shift = long_run_shift(options, h, past, age);
      if (counted && !counted->complete) hasten_gaps(h, counted->loss, shift);
      sums_.emplace_back(h, shift);
    }
  }

  Passage first_passage(std::span<const Stretch> stretches, double limit) const override {
    std::vector<Start> starts = starts_below(limit);
    double survival = 0;
    for (const Start& start : starts) survival += start.weight;
    if (survival < Passage::kLeastSurvival) return {window_from_draws({0}, 0), 1 - survival};
    for (Start& start : starts) start.weight /= survival;

    Passage passage{.p_already = std::max(1 - survival, 0.0)};
    std::size_t found = 0;
    double reached = 0;
    follow(stretches, [&](double ahead, double days, const Gains& before, const Gains& after) {
      reached = std::max(reached, p_reaching(starts, after, limit));
      for (; found < Window::kLevels.size() && reached >= Window::kLevels[found]; ++found) {
        const auto excess = [&](double share) {
          Gains gains = after;
          for (std::size_t i = 0; i < gains.size(); ++i) {
            gains[i] = between(before[i], after[i], share);
          }
          return p_reaching(starts, gains, limit) - Window::kLevels[found];
        };
        const double soonest = found > 0 ? passage.days_ahead.quantiles[found - 1] : 0;
        passage.days_ahead.quantiles[found] =
            std::max(ahead + days * find_root(excess, 0, 1), soonest);
      }
      return reached < kCertain;
    });
    passage.days_ahead.p_beyond_horizon = reached < kCertain ? 1 - reached : 0;
    return passage;
  }

  double median_gain(std::span<const Stretch> stretches) const override {
    Gains last;
    follow(stretches, [&](double, double, const Gains&, const Gains& after) {
      last = after;
      return true;
    });
    return loss_quantile(starts_at(0), last, 0.5);
  }

  Fan fan(std::span<const Stretch> stretches) const override {
    const std::vector<Start> starts = starts_below(kNever);
    Fan fan;
    const auto record = [&](double ahead, const Gains& gains) {
      fan.ahead.push_back(ahead);
      std::ranges::transform(Window::kLevels, fan.loss.emplace_back().begin(),
                             [&](double level) { return loss_quantile(starts, gains, level); });
    };
    record(0, Gains(particles_.size()));
    follow(stretches, [&](double ahead, double days, const Gains&, const Gains& after) {
      record(ahead + days, after);
      return true;
    });
    return fan;
  }

 private:
  using Gains = std::vector<Gain>;  // By particle.

  // Gives `visit` each stretch's start and length, and the gains at its two ends, until it returns
  // false.
  template <class Visit>
  void follow(std::span<const Stretch> stretches, Visit visit) const {
    std::vector<GainSum> sums = sums_;
    Gains before(sums.size());
    Gains after(sums.size());
    double ahead = 0;
    for (const Stretch& stretch : stretches) {
      const Transition transition(options_, stretch, age_ + ahead);
      // A process's variance, and with it the lift of its mean, grows twice as fast as it forgets.
      const auto grown = [&](double memory) {
        return 1 - std::exp(-2 * ahead / memory) * Reversion(stretch.days, memory / 2).carried;
      };
      const LongRunShift forgotten{grown(options_.weather_days), grown(options_.anomaly_days)};
      for (std::size_t i = 0; i < sums.size(); ++i)
        after[i] = sums[i].add(transition, stretch, forgotten);
      if (!visit(ahead, stretch.days, before, after)) return;
      std::swap(before, after);
      ahead += stretch.days;
    }
  }

  double particle_weight() const { return 1 / static_cast<double>(particles_.size()); }

  std::vector<Start> starts_at(double loss) const {
    std::vector<Start> starts;
    starts.reserve(particles_.size());
    for (std::size_t i = 0; i < particles_.size(); ++i) {
      starts.push_back({.particle = i, .weight = particle_weight(), .loss = loss});
    }
    return starts;
  }

  // Equally likely slices of each particle's belief. The weights sum to the chance of that loss.
  std::vector<Start> starts_below(double limit) const {
    if (counted_ && counted_->complete) return starts_at(counted_->loss);
    std::vector<Start> starts;
    for (std::size_t i = 0; i < particles_.size(); ++i) {
      const double mean = particles_[i].mean[kLoss];
      const double sd = std::max(root_of(particles_[i].covariance[kLoss][kLoss]), 1e-100);
      const double slice = normal_cdf((limit - mean) / sd) / kLossStrata;
      for (std::size_t j = 0; j < kLossStrata && slice > 1e-12; ++j) {
        const double z = normal_quantile((static_cast<double>(j) + 0.5) * slice);
        const double loss = std::max(mean + sd * z, counted_ ? counted_->loss : -kNever);
        if (loss < limit) starts.push_back({i, slice * particle_weight(), loss, z, 1 / sd});
      }
    }
    return starts;
  }

  WanderingOptions options_;
  std::vector<Hypothesis> particles_;
  std::vector<GainSum> sums_;  // Each particle's, with nothing added yet.
  double age_;
  std::optional<CountedLoss> counted_;
};

}  // namespace

std::unique_ptr<Futures> wandering_futures(const WanderingOptions& options,
                                           const std::vector<Hypothesis>& particles,
                                           const RecentPast& past, double age,
                                           std::optional<CountedLoss> counted) {
  return std::make_unique<WanderingFutures>(options, particles, past, age, counted);
}

}  // namespace patina::metal_loss
