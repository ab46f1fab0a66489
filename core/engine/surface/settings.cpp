#include "core/engine/surface/settings.h"

namespace patina {

void declare_keys(Keys& /*keys*/, SurfaceSettings& /*settings*/) {}
void validate(const SurfaceSettings& /*settings*/) {}

}  // namespace patina
