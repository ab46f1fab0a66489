#pragma once

// When to do planned work, which costs 1, to forestall a failure, which costs `cost_ratio`.

#include <functional>
#include <optional>

#include "core/methods/plan/failure_curve.h"

namespace patina::plan {

// The age at which a life has failed with the given chance.
using AgeAt = std::function<double(double chance)>;

// Barlow and Proschan's age replacement: the age t with the least long-run cost for each unit of
// time,
//
//   (1 + (cost_ratio − 1) · F(t)) / ∫₀ᵗ (1 − F(u)) du.
//
// It is empty if running to failure costs no more, within 1 %.
std::optional<double> cheapest_age(const AgeAt& age_at, double cost_ratio);

// The life of something that is `age` old and has `remaining` to go, as it will be known when the
// work has to be booked, `notice` before it is done. The curve must outlive the result.
//
// A window narrows as its end nears, like the square root of the time left. Planning on today's
// window would be too early while the failure is far off. Near the end it would be too late, since
// the margin would shrink with the time left, and the work would never fall due. A window that is
// not `monitored` cannot be counted on to narrow.
AgeAt life_at_booking(const FailureCurve& remaining, double age, double notice, bool monitored);

// The time by which the expected cost of a failure has grown to that of the work. No date lies
// later, so that it stays safe if no more readings come.
inline double latest_safe_time(const FailureCurve& remaining, double cost_ratio) {
  return remaining.time_at(1 / cost_ratio);
}

}  // namespace patina::plan
