#pragma once

#include <string_view>

namespace patina::screening {

// A reason has this sentence while the newest value is left out, and another could confirm it.
inline constexpr std::string_view kNotConfirmed = "The newest value is not confirmed yet.";
// It has this one while the newest value has reached the limit, but the estimate has not.
inline constexpr std::string_view kNewestAtLimit =
    "The newest value has reached the limit, but the earlier ones leave doubt: measure it again "
    "now.";

}  // namespace patina::screening
