#pragma once

// The default model. The rate of loss at age t is
//
//   log rate = level + β·coldness + (n − 1)·log t + weather(t) + season(t),
//
// the paper's Arrhenius law and the power law that it leaves open, with two Ornstein–Uhlenbeck
// processes of standard deviation `volatility`. About that rate, loss comes in bursts: a day's has
// the coefficient of variation `burstiness`. The filter and the simulated futures both take from
// here what a stretch of any length does, so that coarse steps agree with fine ones.

#include <array>
#include <cmath>
#include <cstdint>

#include "core/methods/metal_loss/climate.h"

namespace patina::metal_loss {

// kFactor is the log of measured loss over the loss that the charge implies; kSlowing is n − 1.
enum Part : std::uint8_t { kLoss, kFactor, kLevel, kBeta, kSlowing, kWeather, kSeason, kParts };
using Vector = std::array<double, kParts>;
using Matrix = std::array<Vector, kParts>;

// What a stretch does to an Ornstein–Uhlenbeck process u of unit variance:
//   u at the end = decay·u + w,   the mean of u over the stretch = carried·u + e.
struct Reversion {
  Reversion(double days, double memory);

  double decay;
  double carried;
  double end_variance;   // Of w.
  double mean_variance;  // Of e.
  double covariance;
  double hidden;     // The variance of u about its mean over the stretch.
  double lumpiness;  // What exp(σu) adds to its mean's relative variance, for each σ⁴.
};

// Bursts arrive at random and their sizes are exponential, so a stretch whose loss has the relative
// variance `scatter` may well have none.
struct Bursts {
  explicit Bursts(double scatter)
      : p_none(scatter > 0.1 ? std::exp(-2 / scatter) : 0),
        scatter_if_any((1 - p_none) * (1 + scatter) - 1) {}

  double p_none;
  double scatter_if_any;
};

struct Transition {
  Transition(const WanderingOptions& options, const Stretch& stretch, double age);

  // The log of the stretch's expected loss, less what is linear in the parts. The mean of a rate
  // exceeds the rate at the mean of its logarithm by half of the variance that was averaged away.
  double offset(double volatility) const {
    return log_days + volatility * volatility * (weather.hidden + season.hidden) / 2;
  }
  // The relative variance of the stretch's loss about its expectation.
  double scatter(double volatility, double burstiness) const {
    const double square = volatility * volatility;
    return burstiness * burstiness / days +
           square * square * (weather.lumpiness + season.lumpiness);
  }

  double days;
  double log_days;
  double log_age;
  double drift_variance;
  Reversion weather;
  Reversion season;
};

// One particle: how unruly the record is, and given that, a Gaussian belief about the parts.
struct Hypothesis {
  double log_weight = 0;
  double volatility = 0;
  double burstiness = 0;
  double measurement_sd = 0;
  std::int8_t doubt = 0;  // The side on which the last measurement was too far off to believe.
  Vector mean{};
  Matrix covariance{};

  template <class Archive>
  void serialize(Archive& archive) {
    archive(log_weight, volatility, burstiness, measurement_sd, doubt, mean);
    for (std::size_t i = 0; i < kParts; ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        archive(covariance[i][j]);
        // Only reading can make them differ, and writing must not touch a shared state.
        if (covariance[j][i] != covariance[i][j]) covariance[j][i] = covariance[i][j];
      }
    }
  }
};

}  // namespace patina::metal_loss
