#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace patina::sparkplug {

inline constexpr std::string_view kNamespace = "spBv1.0/";

// spBv1.0/{group}/{type}/{node}, and for a device's messages /{device}.
struct Topic {
  enum class Type : std::uint8_t { birth, data, death, command };

  std::string group;
  Type type = Type::data;
  std::string node;
  std::string device;  // It is empty for the edge node's own messages.

  std::string text() const;
};

// Gives nothing for a topic of another shape, such as a host application's STATE.
std::optional<Topic> parse_topic(std::string_view text);

// Widens an MQTT filter to every message of the edge nodes that it matches, because a node numbers
// all of its messages in one sequence.
std::string filter_for_whole_nodes(std::string_view filter);

}  // namespace patina::sparkplug
