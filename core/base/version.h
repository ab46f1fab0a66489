#pragma once

#include <string_view>

namespace patina {

std::string_view version();

}  // namespace patina
