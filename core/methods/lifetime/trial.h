#pragma once

#include <span>
#include <vector>

#include "core/methods/lifetime/life.h"
#include "core/methods/lifetime/threshold_fit.h"
#include "core/methods/lifetime/wear.h"

namespace patina::lifetime {

// Fits rules to a fleet, and scores them on platforms that they were not fitted to. What does not
// depend on the rule is worked out once. The lives must outlive this object.
class Trial {
 public:
  Trial(std::span<const Life> lives, const PerClock<Pace>& paces, const PerClock<bool>& clocks);

  ThresholdSummary fit(const PerClock<double>& exponents) const;

  // The log probability of what became of every life, each forecast by a fit to other platforms.
  //
  // A life is cut into legs, and each leg is forecast from the readings before it. So a rule gains
  // only by what can be known in advance, and the current's rise after failure cannot flatter it.
  // The legs' probabilities multiply to one likelihood, in which no life counts twice.
  double cross_validate(const PerClock<double>& exponents) const;

 private:
  struct Leg {
    Wear start;
    Wear sound;
    std::optional<Wear> failed;
  };
  struct Case {
    const Life* life;
    std::size_t fold;
    Wear sound;  // In hindsight.
    std::optional<Wear> failed;
    std::vector<Leg> legs;
  };

  std::vector<WearAtFailure> wear_at_failure(const PerClock<double>& exponents,
                                             std::optional<std::size_t> without_fold) const;

  std::vector<Case> cases_;
  std::size_t folds_ = 0;
};

}  // namespace patina::lifetime
