#include "core/formats/sparkplug/topic.h"

#include <algorithm>
#include <array>
#include <vector>

#include <fmt/core.h>

#include "core/base/text.h"

namespace patina::sparkplug {
namespace {

// Each follows an N or a D. They are in the order of Topic::Type.
constexpr std::array<std::string_view, 4> kTypeWords = {"BIRTH", "DATA", "DEATH", "CMD"};

}  // namespace

std::string Topic::text() const {
  const std::string_view word = kTypeWords.at(static_cast<std::size_t>(type));
  return device.empty() ? fmt::format("{}{}/N{}/{}", kNamespace, group, word, node)
                        : fmt::format("{}{}/D{}/{}/{}", kNamespace, group, word, node, device);
}

std::optional<Topic> parse_topic(std::string_view text) {
  if (!text.starts_with(kNamespace)) return std::nullopt;
  const std::vector<std::string_view> levels = split(text.substr(kNamespace.size()), '/');
  const bool of_device = levels.size() == 4;
  if ((levels.size() != 3 && !of_device) || std::ranges::count(levels, "") > 0 ||
      levels[1].front() != (of_device ? 'D' : 'N')) {
    return std::nullopt;
  }
  const auto* word = std::ranges::find(kTypeWords, levels[1].substr(1));
  if (word == kTypeWords.end()) return std::nullopt;
  return Topic{std::string(levels[0]), static_cast<Topic::Type>(word - kTypeWords.begin()),
               std::string(levels[2]), std::string(of_device ? levels[3] : "")};
}

std::string filter_for_whole_nodes(std::string_view filter) {
  const std::vector<std::string_view> levels = split(filter, '/');
  if (levels.size() < 4 || levels[3] == "#") return std::string(filter);
  return fmt::format("{}{}/+/{}/#", kNamespace, levels[1], levels[3]);
}

}  // namespace patina::sparkplug
