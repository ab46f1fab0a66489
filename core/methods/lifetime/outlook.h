#pragma once

#include <functional>

#include "core/methods/lifetime/model.h"
#include "core/methods/numerics/window.h"
#include "core/methods/seasons/belief.h"

namespace patina::lifetime {

// Where one clock of one panel stands, and where it is going.
class Outlook {
 public:
  struct Lognormal {
    double median = 0;
    double log_sd = 0;

    double at(double z) const;  // `z` standard deviations from the middle.
  };
  struct Amount {
    double seen = 0;
    Lognormal missed;  // While no sensor was there.
    Lognormal coming;

    bool certain() const { return missed.log_sd == 0 && coming.log_sd == 0; }
    double at(double z) const { return seen + missed.at(z) + coming.at(z); }
  };
  // The amount expected of the next `days`, given the long-run rate.
  using NearTerm = std::function<double(double days, double rate)>;

  Outlook() = default;
  // `dispersion`, a count's variance over its mean, stands in if the pace has no burstiness.
  Outlook(Clock clock, const Pace& pace, const Usage& usage, const Calendar& calendar = {},
          double dispersion = 1, NearTerm near_term = {});

  // Splits the rate into hours wet and what each of them brings. Platforms differ little in the
  // first and much in the second, so a wet spell is no longer taken for a harsh site.
  void allow_for(const Outlook& hours_wet);

  bool observed() const { return observed_; }
  // This is true if the clock runs faster or slower than any of the fleet's plausibly would.
  bool unlike_fleet() const { return unlike_fleet_; }
  // Negative days look back, as if the clock had run evenly.
  Amount after(double days) const;

 private:
  // What the weather does to the logarithm of the amount in some days, given the record so far.
  struct Weather {
    double shift = 0;
    double variance = 0;
  };
  void learn_rate(Clock clock, double days, double dispersion);
  Weather weather_in(const seasons::Monthly& months, double days) const;

  Pace pace_;
  NearTerm near_term_;
  bool observed_ = false;
  bool unlike_fleet_ = false;
  double age_ = 0;
  double seen_ = 0;
  double missed_days_ = 0;
  double rate_ = 0;           // For each paced day.
  double rate_variance_ = 0;  // Relative.
  double burstiness_ = 0;

  seasons::Belief seasons_;
  double now_ = 0;
  seasons::Monthly watched_{};  // The days of this life that the sensors saw.
  double watched_factor_ = 1;   // The mean of their seasons' rates, over the year's.
  double missed_factor_ = 1;
  // The record's log rate lies `distance_` from the fleet's. The variances of the panel's lasting
  // part in that and of the noise are `prior_` and `noise_`.
  double distance_ = 0;
  double prior_ = 0;
  double noise_ = kNever;
  double credibility_ = 0;  // The share of the noise that is left in rate_.
};

using Outlooks = PerClock<Outlook>;

// These outlooks take each rate to be steady in the near term too.
Outlooks outlooks_of(const PerClock<Pace>& paces, const Usage& usage,
                     const Calendar& calendar = {});

}  // namespace patina::lifetime
