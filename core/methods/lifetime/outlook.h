#pragma once

#include <functional>

#include "core/methods/lifetime/model.h"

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
  Outlook(Clock clock, const Pace& pace, const Usage& usage, double dispersion = 1,
          NearTerm near_term = {});

  bool observed() const { return observed_; }
  // It runs faster or slower than any clock of the fleet plausibly would.
  bool unlike_fleet() const { return unlike_fleet_; }
  // Negative days look back, as if the clock had run evenly.
  Amount after(double days) const;

 private:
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
};

using Outlooks = PerClock<Outlook>;

// With steady rates in the near term too.
Outlooks outlooks_of(const PerClock<Pace>& paces, const Usage& usage);

}  // namespace patina::lifetime
