#include "core/engine/extraction/settings.h"

namespace patina {

void declare_keys(Keys& /*keys*/, ExtractionSettings& /*settings*/) {}
void validate(const ExtractionSettings& /*settings*/) {}
void apply_profile(Profile /*profile*/, ExtractionSettings& /*settings*/) {}

}  // namespace patina
