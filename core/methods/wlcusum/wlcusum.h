#pragma once

// Declares a coating failed when its drying time τ rises for good.

#include <optional>
#include <vector>

#include "core/base/time.h"

namespace patina {

struct WlcusumOptions {
  // The prior for a sound panel's log τ. Without a typical τ, the panel's own tails say it all.
  std::optional<double> typical_tau_h;
  double panel_sd = 0.5;  // Of log τ, from one panel to another.
  double tail_sd = 0.15;  // Of log τ, from one of a panel's tails to the next.

  int window = 4;                         // The tails from which the rise is estimated.
  double tails_per_false_alarm = 10'000;  // Sets the threshold,
  std::optional<double> threshold;        // unless this does.
};

double threshold_of(const WlcusumOptions& options);

// One life of one panel. Tails come in time order. Once made, a declaration stands.
class Wlcusum {
 public:
  void add(const WlcusumOptions& options, Time time, double tau_h);
  // The panel was seen to be sound at `time`: withdraws a declaration and restarts the statistic.
  void overrule(Time time);

  int tails() const { return tails_; }
  std::optional<double> tau_h() const { return tau_h_; }  // The newest.
  // Empty until there are enough tails to tell a rise.
  std::optional<double> baseline_tau_h() const;
  double statistic() const { return statistic_; }
  std::optional<Time> detected_at() const { return detected_at_; }
  std::optional<Time> onset_at() const { return onset_at_; }  // Set with detected_at().

  template <class Archive>
  void serialize(Archive& archive) {
    archive(tails_, tau_h_, baseline_, recent_, statistic_, quiet_at_, detected_at_, onset_at_);
  }

 private:
  int tails_ = 0;
  std::optional<double> tau_h_;
  std::vector<double> baseline_;
  std::vector<double> recent_;
  double statistic_ = 0;
  Time quiet_at_;
  std::optional<Time> detected_at_;
  std::optional<Time> onset_at_;
};

}  // namespace patina
