#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace patina {

// An MQTT filter in which a level may also be {platform} or {panel}, alone or between fixed text:
// "plant/+/{platform}/zra-{panel}".
class TopicPattern {
 public:
  // Views into the topic. Unset if the pattern has no such level.
  struct Captures {
    std::optional<std::string_view> platform;
    std::optional<std::string_view> panel;
  };

  TopicPattern() = default;
  // Throws an Error that says what is wrong with the pattern.
  explicit TopicPattern(std::string_view pattern);

  bool captures_platform() const;
  bool captures_panel() const;
  std::string filter() const;  // To subscribe to.
  std::optional<Captures> match(std::string_view topic) const;

 private:
  struct Level {
    enum class Type { fixed, any, rest, platform, panel } type;
    std::string before;  // All of a fixed level.
    std::string after;
  };

  static Level parse_level(std::string_view text);
  std::size_t count(Level::Type type) const;

  std::vector<Level> levels_;
};

// Filters that cover the given ones, and of which no two match one topic. A broker may send a copy
// for each subscription that matches, and copies without a time could not be told from news.
std::vector<std::string> without_overlaps(const std::vector<std::string>& filters);
bool filter_matches(std::string_view filter, std::string_view topic);

}  // namespace patina
