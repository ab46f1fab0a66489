#pragma once

#include "core/base/keys.h"
#include "core/domain/panel_context.h"

namespace patina {

struct ExtractionSettings {};

void declare_keys(Keys& keys, ExtractionSettings& settings);
// Throws an Error if settings that are each within bounds do not fit together.
void validate(const ExtractionSettings& settings);
void apply_profile(Profile profile, ExtractionSettings& settings);

}  // namespace patina
