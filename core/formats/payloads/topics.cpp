#include "core/formats/payloads/topics.h"

#include <fmt/core.h>

namespace patina {

std::string Topics::input(std::string_view platform, const Input& input) const {
  const std::string_view panel = panel_of(input);
  if (panel.empty()) return fmt::format("{}{}/{}", inputs(), platform, type_name_of(input));
  return fmt::format("{}{}/{}/{}", inputs(), platform, panel, type_name_of(input));
}

std::string Topics::forecast(std::string_view platform, std::string_view panel, Kind kind) const {
  return fmt::format("{}{}/{}/forecast/{}", outputs(), platform, panel, name_of(kind));
}

std::string Topics::plan(std::string_view platform, std::string_view panel) const {
  return fmt::format("{}{}/{}/plan", outputs(), platform, panel);
}

std::string Topics::event(std::string_view platform, std::string_view panel) const {
  return fmt::format("{}{}/{}/event", outputs(), platform, panel);
}

std::string Topics::alarm(const Alarm& alarm) const {
  if (alarm.panel.empty()) {
    return fmt::format("{}{}/alarm/{}", outputs(), alarm.platform, alarm.kind);
  }
  return fmt::format("{}{}/{}/alarm/{}", outputs(), alarm.platform, alarm.panel, alarm.kind);
}

std::string Topics::status(std::string_view platform) const {
  return fmt::format("{}{}/status", outputs(), platform);
}

std::string Topics::exposure(std::string_view platform, std::string_view panel) const {
  return fmt::format("{}{}/{}{}exposure", outputs(), platform, panel, panel.empty() ? "" : "/");
}

std::string Topics::receipt(std::string_view platform) const {
  return fmt::format("{}{}/receipt", outputs(), platform);
}

std::string Topics::gateway_status(std::string_view id) const {
  return fmt::format("{}{}/status", gateways(), id);
}

}  // namespace patina
