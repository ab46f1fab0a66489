#include "core/engine/coating/settings.h"

namespace patina {

void declare_keys(Keys& keys, CoatingSettings& settings) {
  WlcusumOptions& options = settings.wlcusum;
  keys.add("wlcusum.typical_tau_h", options.typical_tau_h, {1e-3, 1e3},
           "The drying time of a typical sound panel, in hours, if it is known.");
  keys.add("wlcusum.panel_sd", options.panel_sd, {0.01, 10},
           "How far the log of that drying time varies from one sound panel to another.");
  keys.add("wlcusum.tail_sd", options.tail_sd, {0.01, 10},
           "How far the log of a sound panel's drying time is expected to vary between tails.");
  keys.add("wlcusum.window", options.window, {1, 32},
           "How many earlier tails the size of a rise is estimated from.");
  keys.add("wlcusum.min_rise", options.min_rise, {1.01, 100},
           "The smallest factor of increase in the drying time that counts as a failure.");
  keys.add("wlcusum.tails_per_false_alarm", options.tails_per_false_alarm, {10, 1e12},
           "The target for how many tails a sound panel shows before it is declared failed.");
  keys.add("wlcusum.threshold", options.threshold, {1e-3, 1e6},
           "The statistic that declares a failure, in place of the one that the target gives.");
  keys.add("wlcusum.dry_offs_per_false_alarm", settings.lingering.dry_offs_per_false_alarm,
           {10, 1e100},
           "The target for how many dry-offs a sound panel shows before it is declared failed.");
}

void apply_profile(Profile profile, CoatingSettings& settings) {
  // Outdoors τ varies with the weather, and a coating must go years without a false alarm.
  const bool chamber = profile == Profile::chamber;
  settings.wlcusum.tail_sd = chamber ? 0.12 : 0.4;
  settings.wlcusum.tails_per_false_alarm = chamber ? 2e3 : 1e6;
  // A chamber's cycle soaks a blister for far longer than a night's dew does.
  settings.chance_to_show = chamber ? 0.5 : 0.25;
}

}  // namespace patina
