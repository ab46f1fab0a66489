#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "core/methods/numerics/window.h"

namespace patina::plan {

// The chance of having failed by each time, drawn smoothly through a few points.
//
// It is a monotone cubic of the log odds against the logarithm of time, where the usual lifetime
// distributions are nearly straight. It goes on straight beyond the outer points, which gives
// heavier tails than a lognormal's.
class FailureCurve {
 public:
  // The curve is empty if the window opens beyond the horizon.
  static std::optional<FailureCurve> through(const Window& window, double horizon);
  // Follows `chance_by` outward from the time `near`, but not beyond `horizon`. The curve is empty
  // if the chance does not rise.
  static std::optional<FailureCurve> following(const std::function<double(double)>& chance_by,
                                               double near, double horizon);

  double chance_by(double time) const;
  double time_at(double chance) const;

 private:
  struct Point {
    double log_time;
    double log_odds;
  };

  static std::optional<FailureCurve> from(std::span<const Point> points);

  std::function<double(double)> log_odds_at_;
  std::function<double(double)> log_time_at_;
};

// One way in which a panel can fail. Its curve counts time from `start`.
struct Risk {
  const FailureCurve* curve = nullptr;
  double start = 0;
};

// When the first of these failures comes. A panel's risks share its weather, so they lie somewhere
// between independent and wholly dependent. Independence gives the earlier times, and so sets the
// quantiles up to the median; dependence sets the later ones. The window holds in either case.
Window first_failure(std::span<const Risk> risks);

}  // namespace patina::plan
