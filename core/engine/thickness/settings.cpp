#include "core/engine/thickness/settings.h"

namespace patina {

void declare_keys(Keys& /*keys*/, ThicknessSettings& /*settings*/) {}
void validate(const ThicknessSettings& /*settings*/) {}

}  // namespace patina
