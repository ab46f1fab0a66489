#include "core/engine/metal_loss/settings.h"

namespace patina {

void declare_keys(Keys& /*keys*/, MetalLossSettings& /*settings*/) {}
void validate(const MetalLossSettings& /*settings*/) {}

}  // namespace patina
