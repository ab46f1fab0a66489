#pragma once

// Declares a coating failed when its drying time τ rises for good: the window-limited CUSUM of
// Repasky, Yuchi, Friedersdorf and Xie, section 2.2.2, on standardised log τ.

#include <optional>
#include <vector>

#include "core/methods/wlcusum/cusum.h"

namespace patina {

struct WlcusumOptions {
  // The prior for a sound panel's log τ. Without a typical τ, the panel's own tails set its level.
  std::optional<double> typical_tau_h;
  double panel_sd = 0.5;  // From one panel to another.
  double tail_sd = 0.12;  // From one of a panel's tails to the next.

  int window = 3;         // The earlier tails from which the rise is estimated.
  double min_rise = 1.4;  // The least factor on τ that is looked for.

  double tails_per_false_alarm = 2000;  // Sets the threshold,
  std::optional<double> threshold;      // unless this does.

  bool operator==(const WlcusumOptions&) const = default;
};

double threshold_of(const WlcusumOptions& options);

// One life of one panel. Tails come in time order. A declaration stands until it is overruled.
class Wlcusum {
 public:
  // A τ that is not a positive number is ignored.
  std::optional<Evidence> add(const WlcusumOptions& options, Time time, double tau_h);
  // The panel was seen to be sound at `time`: withdraws a declaration and restarts the statistic.
  // The tails so far become its baseline, or the same rise would be declared again at once.
  void overrule(Time time);

  std::optional<double> tau_h() const { return tau_h_; }  // The newest.
  // Empty until there are enough tails to tell a rise.
  std::optional<double> baseline_tau_h() const { return baseline_tau_h_; }
  const Cusum& cusum() const { return cusum_; }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(tau_h_, baseline_tau_h_, baseline_until_, sound_, suspect_, recent_, cusum_);
  }

 private:
  void accept_suspects();

  std::optional<double> tau_h_;
  std::optional<double> baseline_tau_h_;
  Time baseline_until_ = kEarliestTime;

  // Logs of τ, oldest first.
  std::vector<double> sound_;    // The baseline.
  std::vector<double> suspect_;  // Since the statistic left zero.
  std::vector<double> recent_;   // The window.

  Cusum cusum_;
};

}  // namespace patina
