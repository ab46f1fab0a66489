#include "core/engine/growth/settings.h"

#include "core/base/error.h"

namespace patina {

void declare_keys(Keys& keys, GrowthSettings& settings) {
  growth::Options& options = settings.options;
  keys.add("growth.limit", options.limit, {},
           "The value that counts as failure. Without it, only accelerating growth gets a window.");
  keys.add("growth.population", settings.populations.file,
           "Sister units from `patina fit growth`. Their limit applies if no other is set.");
  keys.add("growth.knee", options.knee, {0, 1},
           "The chance that growth will accelerate although it has not begun to. It moves only p05 "
           "and p25.");
  keys.add("growth.switch_point", options.switch_point,
           "Whether to look for a change of stage, and fit only what follows it.");
  keys.add(
      "growth.model_error", options.model_error, {0, 2},
      "The relative error that is added to the time left, because the growth law is not exact.");
  keys.add("growth.alpha_low", options.prior.alpha_low, {1.01, 10},
           "The smallest exponent of Voight's law.");
  keys.add("growth.alpha_high", options.prior.alpha_high, {1.01, 10},
           "The largest exponent of Voight's law.");
}

void validate(const GrowthSettings& settings) {
  if (settings.options.prior.alpha_low >= settings.options.prior.alpha_high) {
    throw Error("growth.alpha_low must be less than growth.alpha_high");
  }
}

}  // namespace patina
