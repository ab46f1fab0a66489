#include "core/engine/growth/settings.h"

namespace patina {

void declare_keys(Keys& /*keys*/, GrowthSettings& /*settings*/) {}
void validate(const GrowthSettings& /*settings*/) {}

}  // namespace patina
