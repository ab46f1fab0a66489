#include "core/engine/metal_loss/settings.h"

#include "core/base/error.h"
#include "core/base/units.h"

namespace patina {
namespace {

constexpr Bounds kPositive = {1e-12, 1e12};
constexpr Bounds kCelsius = {kColdestCelsius, kHottestCelsius};

}  // namespace

void declare_keys(Keys& keys, MetalLossSettings& settings) {
  metal_loss::Options& options = settings.options;
  keys.add("metal_loss.g_m2_per_coulomb", settings.g_m2_per_coulomb, kPositive,
           "The metal loss for one coulomb of galvanic charge. The default is for Acuity LS AA7075 "
           "sensors.");
  keys.add("metal_loss.free_g_m2_per_coulomb", settings.free_g_m2_per_coulomb, kPositive,
           "The metal loss for one coulomb of free corrosion.");
  keys.add("metal_loss.limit", settings.limit, kPositive,
           "The loss that counts as failure, in g/m². Without it there is no window.");
  keys.add("metal_loss.population", settings.populations.file,
           "Sister units from `patina fit metal-loss`. Their limit applies if no other is set.");
  keys.add_choice(
      "metal_loss.model", options.model, {"wandering", "paper"},
      "wandering: the rate drifts, has bursts and may fall with age. paper: the published model.");
  keys.add_days("metal_loss.step", options.step, kHour,
                "Inputs closer together than this make one step of the filter.");
  keys.add("metal_loss.measurement_sd", options.measurement_sd, kPositive,
           "The error of a direct measurement, in its own unit. Without it, it is learnt.");
  keys.add("metal_loss.climate_c", options.climate_celsius, kCelsius,
           "Twelve monthly mean temperatures from January, in place of the site's own history.");
  keys.add("metal_loss.exponent", options.wandering.exponent, {0.1, 2},
           "The exponent of age with which loss is expected to grow at first. Below 1, rust slows "
           "the loss.");
  keys.add("metal_loss.exponent_sd", options.wandering.exponent_sd, {0, 1},
           "How far the data may change that exponent; 0 fixes it. Without it, 0.5 for "
           "measurements and 0.05 for charge.");
  keys.add("metal_loss.nominal_c", options.nominal_celsius, kCelsius,
           "The paper's T_nom: the temperature at which the Arrhenius factor is 1.");
  keys.add("metal_loss.nominal_loss", options.paper.nominal_loss, kPositive,
           "The paper's k_nom: g/m² in a month at that temperature. Only its model uses it.");
}

void validate(const MetalLossSettings& settings) {
  const std::size_t months = settings.options.climate_celsius.size();
  if (months != 0 && months != 12) {
    throw Error("metal_loss.climate_c needs 12 temperatures, one for each month, but has {}",
                months);
  }
}

}  // namespace patina
