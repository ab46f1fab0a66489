#pragma once

#include <string_view>

namespace patina::screening {

// A reason has this sentence while the newest value is left out, and another could confirm it.
inline constexpr std::string_view kNotConfirmed = "The newest value is not confirmed yet.";

}  // namespace patina::screening
