#include "core/methods/thickness/location_window.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "core/methods/numerics/distributions.h"
#include "core/methods/numerics/sampling.h"
#include "core/methods/numerics/statistics.h"

namespace patina::thickness {
namespace {

struct PriorChoice {
  double value = 0;
  double probability = 0;
};
// How much the rate wanders over the whole record, as a share of its mean.
constexpr std::array<PriorChoice, 3> kWanders = {{{0.1, 0.6}, {0.7, 0.3}, {2.5, 0.1}}};
// The readings' noise, as a multiple of that which is set.
constexpr std::array<PriorChoice, 2> kNoiseFactors = {{{1, 0.9}, {3, 0.1}}};

// No record shows what the rate will be. Its mean from now on is taken to differ from today's by a
// log-normal factor, which 9 times in 10 lies between 0.6 and 1.6.
constexpr double kFutureLogSd = 0.3;
constexpr int kFutureFactors = 15;

// The thickness and its rate of loss at one time, as a normal distribution.
struct WallState {
  double thickness = 0;
  double rate = 0;
  double thickness_variance = 0;
  double covariance = 0;
  double rate_variance = 0;
  double log_weight = 0;

  // `diffusion` is the variance that the rate gains in a unit of time.
  void advance(double time, double diffusion) {
    thickness -= rate * time;
    thickness_variance += time * (time * (rate_variance + diffusion * time / 3) - 2 * covariance);
    covariance -= time * (rate_variance + diffusion * time / 2);
    rate_variance += diffusion * time;
  }

  void observe(double reading, double noise_variance) {
    const double variance = thickness_variance + noise_variance;
    const double surprise = reading - thickness;
    log_weight += normal_log_pdf(surprise / std::sqrt(variance)) - std::log(variance) / 2;
    thickness += thickness_variance / variance * surprise;
    rate += covariance / variance * surprise;
    rate_variance -= covariance * covariance / variance;
    covariance *= noise_variance / variance;
    thickness_variance *= noise_variance / variance;
  }

  // The probability of being below `limit` after `time` at today's rate.
  double p_below(double limit, double time) const {
    const double variance = thickness_variance + time * (time * rate_variance - 2 * covariance);
    return normal_cdf((limit - thickness + rate * time) / std::sqrt(variance));
  }
};

// The first two readings give the state, since nothing is assumed of it before them.
WallState filter_readings(std::span<const DatedReading> readings, double noise, double diffusion) {
  const double variance = noise * noise;
  const double gap = readings[1].time - readings[0].time;
  WallState state{.thickness = readings[1].thickness,
                  .rate = (readings[0].thickness - readings[1].thickness) / gap,
                  .thickness_variance = variance,
                  .covariance = -variance / gap,
                  .rate_variance = 2 * variance / (gap * gap) + diffusion * gap / 3};
  for (std::size_t i = 2; i < readings.size(); ++i) {
    state.advance(readings[i].time - readings[i - 1].time, diffusion);
    state.observe(readings[i].thickness, variance);
  }
  return state;
}

// The states' weights add up to one.
std::vector<WallState> weighed_states(std::span<const DatedReading> readings, double noise) {
  const double span = readings.back().time - readings.front().time;
  const double loss = readings.front().thickness - readings.back().thickness;
  const double usual_rate = std::hypot(loss, noise) / span;
  std::vector<WallState> states;
  std::vector<double> log_weights;
  for (const PriorChoice& wander : kWanders) {
    for (const PriorChoice& factor : kNoiseFactors) {
      const double diffusion = std::pow(wander.value * usual_rate, 2) / span;
      states.push_back(filter_readings(readings, factor.value * noise, diffusion));
      states.back().log_weight += std::log(wander.probability * factor.probability);
      log_weights.push_back(states.back().log_weight);
    }
  }
  const double total = log_sum_exp(log_weights);
  for (WallState& state : states) state.log_weight -= total;
  return states;
}

}  // namespace

Window location_window(std::span<const DatedReading> readings, const LocationOptions& options) {
  const std::vector<WallState> states = weighed_states(readings, options.noise);
  std::vector<double> factors = normal_strata(kFutureFactors);
  for (double& factor : factors) factor = std::exp(kFutureLogSd * factor);
  const auto p_below = [&](double time) {
    double sum = 0;
    for (const WallState& state : states) {
      for (const double factor : factors) {
        sum += std::exp(state.log_weight) * state.p_below(*options.limit, factor * time);
      }
    }
    return sum / kFutureFactors;
  };
  const double already = p_below(0);
  const auto p_reached = [&](double time) { return (p_below(time) - already) / (1 - already); };
  if (std::isnan(p_reached(options.horizon))) return {{}, 0};  // It is surely there already.

  Window window{.p_beyond_horizon = std::min(1 - p_reached(options.horizon), 1.0)};
  constexpr int kBisections = 30;
  for (std::size_t level = 0; level < Window::kLevels.size(); ++level) {
    if (Window::kLevels[level] > 1 - window.p_beyond_horizon) break;
    double early = 0;
    double late = options.horizon;
    for (int step = 0; step < kBisections; ++step) {
      const double middle = (early + late) / 2;
      (p_reached(middle) < Window::kLevels[level] ? early : late) = middle;
    }
    window.quantiles[level] = late;
  }
  return window;
}

}  // namespace patina::thickness
