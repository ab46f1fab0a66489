#pragma once

// Which laws a record follows, and how probable each is.

#include <optional>
#include <span>
#include <vector>

#include "core/methods/growth/posterior.h"
#include "core/methods/growth/rates.h"

namespace patina::growth {

// The record's own time: 0 at its end and −1 at its start.
struct Clock {
  double now = 0;
  double span = 0;

  double at(double time) const { return (time - now) / span; }
};

struct Fit {
  std::vector<Cell> cells;
  std::vector<double> probabilities;
  Law likeliest;
  double effective_count = 0;
  double inexactness = 1;  // The share of the model error that applies.
  double p_accelerating = 0;
  bool runs_away = false;  // If it accelerates.
  double offset = 0;       // Of the mean rate to come from the law's, in the logarithm.

  bool accelerating() const;
  double rate() const;   // Now.
  double alpha() const;  // Only if it runs away.
};

std::vector<LogRate> log_rates(std::span<const Rate> rates, const Clock& clock);

// Fits the rates from index `first` on, of which there are at least three.
Fit fit_rates(const Rates& rates, std::size_t first, const Clock& clock, const Prior& prior);

struct Trend {
  Fit fit;
  double latest = 0;  // The value now, by the likeliest law.
  double noise = 0;   // Of the values about that law.
};

// For a record too noisy to be cut into rates, this fits the laws to the values themselves. It
// gives nothing unless they plainly rise.
std::optional<Trend> fit_trend(std::span<const Point> points, const Clock& clock);

}  // namespace patina::growth
