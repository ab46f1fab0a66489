#include "core/domain/input.h"

#include <array>

#include "core/base/text.h"

namespace patina {

std::string_view name_of(Finding finding) {
  return std::array{"sound", "blistered", "recoated", "sensor_replaced"}.at(
      static_cast<std::size_t>(finding));
}

std::vector<std::string> finding_names() {
  std::vector<std::string> names;
  names.reserve(kFindings.size());
  for (const Finding finding : kFindings) names.emplace_back(name_of(finding));
  return names;
}

std::optional<Finding> parse_finding(std::string_view word) {
  const std::string lower = to_lower(trim(word));
  for (const Finding finding : kFindings) {
    if (lower == name_of(finding)) return finding;
  }
  return std::nullopt;
}

std::string_view name_of(Ruling::Decision decision) {
  return decision == Ruling::Decision::trusted ? "trusted" : "voided";
}

void overwrite(Input& old, const Input& input) {
  auto* to = std::get_if<Reading>(&old);
  const auto* from = std::get_if<Reading>(&input);
  if (to == nullptr || from == nullptr) {
    old = input;
    return;
  }
  to->time = from->time;
  to->held = from->held;
#pragma GCC unroll 16
  for (const Channel& channel : kChannels) {
    if (!channel.is_by_panel()) {
      to->*channel.value = from->*channel.value;
      continue;
    }
    std::vector<PanelValue>& values = to->*channel.by_panel;
    values.resize((from->*channel.by_panel).size());
    for (auto place = values.begin(); const auto& [panel, value] : from->*channel.by_panel) {
      if (!same_name(place->panel, panel)) place->panel = panel;
      (place++)->value = value;
    }
  }
}

std::string_view panel_of(const Input& input) {
  const auto panel = [](const auto& what) -> std::string_view {
    if constexpr (requires { what.panel; }) return what.panel;
    return {};
  };
  return std::visit(panel, input);
}

std::string_view type_name_of(const Input& input) {
  return kInputTypeNames.at(input.index());
}

}  // namespace patina
