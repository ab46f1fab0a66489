#include "core/domain/input.h"

#include <array>
#include <tuple>

#include "core/base/text.h"

namespace patina {

std::string_view name_of(Finding finding) {
  return std::array{"sound", "blistered", "recoated"}.at(static_cast<std::size_t>(finding));
}

void overwrite(Input& old, const Input& input) {
  auto* to = std::get_if<Reading>(&old);
  const auto* from = std::get_if<Reading>(&input);
  if (to == nullptr || from == nullptr || to->zra.size() != from->zra.size()) {
    old = input;
    return;
  }
  const auto& [time, rh, temperature, conductance, zra] = *from;
  std::tie(to->time, to->rh, to->temperature, to->conductance) =
      std::tie(time, rh, temperature, conductance);
  for (auto current = to->zra.begin(); const auto& [panel, microamps] : zra) {
    if (!same_name(current->panel, panel)) current->panel = panel;
    (current++)->microamps = microamps;
  }
}

std::string_view panel_of(const Input& input) {
  const auto panel = [](const auto& what) -> std::string_view {
    if constexpr (requires { what.panel; }) return what.panel;
    return {};
  };
  return std::visit(panel, input);
}

std::string_view channel_of(const Input& input) {
  return kChannelNames.at(input.index());
}

}  // namespace patina
