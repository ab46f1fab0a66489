#include "core/engine/coating/settings.h"

#include "core/engine/extraction/settings.h"

namespace patina {

void declare_keys(Keys& keys, CoatingSettings& settings) {
  declare_keys(keys, settings.wlcusum);
}

void validate(const CoatingSettings& /*settings*/) {}  // Each is independent of the others.

void apply_profile(Profile profile, CoatingSettings& settings) {
  apply_profile(profile, settings.wlcusum);
}

}  // namespace patina
