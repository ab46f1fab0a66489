#pragma once

// The failure forecast method, after O'Dowd, Madarshahian, Leung, Corcoran and Todd, "A
// probabilistic estimation approach for the failure forecast method using Bayesian inference".
// Times and values may be in any units.

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "core/methods/growth/posterior.h"
#include "core/methods/growth/series.h"
#include "core/methods/numerics/window.h"

namespace patina::growth {

struct Options {
  // The limit is in the values' unit. Without one, failure is when the rate becomes infinite.
  std::optional<double> limit;
  bool values_are_rates = false;
  std::optional<double> horizon;  // After the last point; by default 20 lengths of the record.
  bool switch_point = true;
  // The standard deviation of the log of the time left, for the law being inexact.
  double model_error = 0.15;
  // The probability of a knee: an acceleration that has not begun, and comes before the limit.
  double knee = 0.5;
  Prior prior;
};

// The classic plot: one over the rate, with the fitted law carried on to the median failure.
struct InverseRate {
  std::vector<double> time;
  std::vector<double> observed;
  std::vector<double> fitted_time;
  std::vector<double> fitted;
};

struct Summary {
  std::vector<Point> points;  // Those that were believed, in time order.
  double now = 0;             // The last time.
  std::optional<double> value;
  bool limit_reached = false;
  bool newest_at_limit = false;  // The newest point has reached it, but not the smoothed value.
  std::size_t rates = 0;         // That the fit rests on; none if there is no fit.
  std::optional<double> rate;
  bool accelerating = false;
  std::optional<double> alpha;  // Only if it accelerates toward a singularity, as is `linear`.
  std::optional<double> switch_time;
  std::optional<Window> ahead;                  // After `now`, given survival until then.
  std::optional<std::array<double, 5>> linear;  // The linear method's times of infinite rate.
  InverseRate inverse_rate;
  std::vector<std::string> reasons;  // Why there is no window, or why to distrust it.
};

// The points may be in any order, and must be finite.
Summary forecast(std::vector<Point> points, const Options& options);

}  // namespace patina::growth
