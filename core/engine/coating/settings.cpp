#include "core/engine/coating/settings.h"

namespace patina {

void declare_keys(Keys& /*keys*/, CoatingSettings& /*settings*/) {}
void validate(const CoatingSettings& /*settings*/) {}
void apply_profile(Profile /*profile*/, CoatingSettings& /*settings*/) {}

}  // namespace patina
