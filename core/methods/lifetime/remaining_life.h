#pragma once

#include <string_view>
#include <vector>

#include "core/methods/lifetime/outlook.h"
#include "core/methods/lifetime/wear.h"
#include "core/methods/numerics/window.h"

namespace patina::lifetime {

// The distribution of the days until a panel fails, given that it has not yet.
//
// It integrates over the rule, the threshold, and the exposure that was missed or is to come. The
// paper draws trajectories; a quadrature has no noise, and costs the same for any horizon.
class RemainingLife {
 public:
  // The model must outlive this object.
  RemainingLife(const Model& model, std::string_view coating, Outlooks outlooks);

  // The probability of lasting `days` more. For negative days it is above one: its reciprocal is
  // the probability of having lasted from then until now.
  double survival(double days) const;
  Window window(double horizon) const;
  // The probability that a coating with this exposure lasts until `days` from now, not given that
  // it has lasted so far, if the exposure to come is typical.
  double typical_survival(double days) const { return prior_survival(days, Wear::Future::typical); }

  const Outlook& outlook(Clock clock) const { return outlooks_[clock]; }
  // This is true once the panel has lasted so long that probably none of the rules describes it.
  bool outlived() const;
  // The weight of the rules that had to be left out, for want of their sensors.
  double blind_weight() const { return blind_weight_; }

 private:
  struct Member {
    const Rule* rule;
    const Threshold* threshold;
    double weight;
  };

  double prior_survival(double days, Wear::Future future = Wear::Future::uncertain) const;
  double fallback_survival(double days) const;

  const Model* model_;
  Outlooks outlooks_;
  std::vector<Member> members_;
  PerClock<bool> needed_{};
  double blind_weight_ = 0;
  double survival_so_far_ = 1;
};

}  // namespace patina::lifetime
