#include "core/domain/input.h"

#include <array>

namespace patina {

std::string_view name_of(EventType type) {
  return std::array{"corrosion", "environment", "hybrid"}.at(static_cast<std::size_t>(type));
}

std::string_view name_of(Finding finding) {
  return std::array{"sound", "blistered", "recoated"}.at(static_cast<std::size_t>(finding));
}

Time time_of(const Input& input) {
  return std::visit([](const auto& what) { return what.time; }, input);
}

std::string_view panel_of(const Input& input) {
  const auto panel = [](const auto& what) -> std::string_view {
    if constexpr (requires { what.panel; }) return what.panel;
    return {};
  };
  return std::visit(panel, input);
}

std::string_view channel_of(const Input& input) {
  return std::array{"summary", "readings",  "inspection", "metal-loss",
                    "growth",  "thickness", "scan"}
      .at(input.index());
}

}  // namespace patina
