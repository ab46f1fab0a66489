#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <fmt/core.h>

#include "core/formats/sparkplug/edge_node.h"

namespace patina::test {

// These aliases go with the names in deploy/sources/sparkplug.toml, which has no use for kBattery.
inline constexpr std::uint64_t kRh = 1;
inline constexpr std::uint64_t kZra = 2;
inline constexpr std::uint64_t kBattery = 3;

inline sparkplug::Metric by_alias(std::uint64_t alias, double value) {
  return {.value = value, .alias = alias};
}
inline sparkplug::Metric by_name(std::string name, double value,
                                 std::optional<std::uint64_t> alias = {}) {
  return {std::move(name), sparkplug::DataType::float64, value, alias};
}

// The messages of an edge node in the group "quay". Times are minutes from `start`.
struct Plc {
  using Metrics = std::vector<sparkplug::Metric>;
  using Type = sparkplug::Topic::Type;

  Time at(double minutes) const { return start + from_hours(minutes / 60); }

  sparkplug::Outgoing next(Type type, const std::string& device, double minutes, Metrics metrics) {
    return {sparkplug::Topic{"quay", type, node, device}.text(),
            sparkplug::encode({at(minutes), seq++, std::move(metrics)})};
  }
  sparkplug::Outgoing node_birth(double minutes, std::uint64_t bd_seq = 0) {
    seq = 0;
    return next(Type::birth, "", minutes, {{"bdSeq", sparkplug::DataType::int64, bd_seq}});
  }
  sparkplug::Outgoing node_death(std::uint64_t bd_seq = 0) const {
    return {sparkplug::Topic{"quay", Type::death, node}.text(),
            sparkplug::encode({.metrics = {{"bdSeq", sparkplug::DataType::int64, bd_seq}}})};
  }
  sparkplug::Outgoing birth(double minutes, double rh, double zra,
                            const std::string& device = "dock") {
    return next(Type::birth, device, minutes,
                {by_name("Air/RH", rh, kRh), by_name("ZRA/1", zra, kZra),
                 by_name("Battery", 3.6, kBattery)});
  }
  sparkplug::Outgoing data(double minutes, Metrics metrics, const std::string& device = "dock") {
    return next(Type::data, device, minutes, std::move(metrics));
  }

  Time start = *parse_time("2025-03-03");
  std::string node = "plc";
  std::uint8_t seq = 0;
};

// As `mosquitto_sub -F '%t %x'` writes it.
inline std::string capture_line(const sparkplug::Outgoing& message) {
  std::string line = message.topic + ' ';
  for (const char byte : message.payload)
    line += fmt::format("{:02x}", static_cast<unsigned char>(byte));
  return line + '\n';
}

}  // namespace patina::test
