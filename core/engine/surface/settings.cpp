#include "core/engine/surface/settings.h"

#include "core/base/error.h"
#include "core/methods/surface/assessment.h"

namespace patina {

void declare_keys(Keys& keys, SurfaceSettings& settings) {
  keys.add("surface.limit", settings.limit, {},
           "The value that no cell of a scan may reach, in the scans' own unit.");
  std::vector<std::string> choices = {"auto"};
  for (const surface::Family family : surface::kFamilies) choices.emplace_back(name_of(family));
  keys.add_choice(
      "surface.covariance", settings.covariance, choices,
      "The family of the noise's spatial covariance: auto, exponential, gaussian or matern.");
  keys.add("surface.propagation", settings.propagation, {-1e12, 1e12},
           "If they are known: decay, velocity_x, velocity_y, spread_along and spread_across.");
  keys.add("surface.scans", settings.scans, {surface::kFewestTrustedScans, 60},
           "How many of a panel's newest scans the daemon fits.");
}

void validate(const SurfaceSettings& settings) {
  const std::vector<double>& known = settings.propagation;
  if (known.empty()) return;
  if (known.size() != 5) {
    throw Error(
        "surface.propagation takes five numbers: decay, velocity_x, velocity_y, spread_along and "
        "spread_across");
  }
  if (known[0] < -1) throw Error("surface.propagation: the decay cannot be below -1");
  if (known[3] < 0 || known[4] < 0) throw Error("surface.propagation: a spread cannot be negative");
}

}  // namespace patina
