#pragma once

// Sparkplug B payloads as plain values. Protobuf stays behind these functions.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "core/base/time.h"

namespace patina::sparkplug {

// The numbers are the specification's. A metric may have any other number too.
enum class DataType : std::uint32_t {
  unknown = 0,
  int8 = 1,
  int16 = 2,
  int32 = 3,
  int64 = 4,
  uint8 = 5,
  uint16 = 6,
  uint32 = 7,
  uint64 = 8,
  float32 = 9,
  float64 = 10,
  boolean = 11,
  string = 12,
  date_time = 13,
  text = 14,
  template_instance = 19,
};

// This metric pairs a node's death with its birth.
inline constexpr std::string_view kBdSeqMetric = "bdSeq";
inline constexpr std::string_view kRebirthMetric = "Node Control/Rebirth";
// Every payload that a Patina gateway publishes as an edge node has this uuid.
inline constexpr std::string_view kOwnUuid = "patina/v1";

struct Metric {
  // An integer is kept as its bits, since only a datatype says whether it is signed.
  using Value = std::variant<std::monostate, std::uint64_t, double, bool, std::string>;

  std::string name;
  DataType type = DataType::unknown;
  Value value;  // It is empty if it is null, of bad quality, or of a type such as a data set.
  std::optional<std::uint64_t> alias;
  std::optional<Time> time;
  bool historical = false;
  bool transient = false;
  std::vector<Metric> members;  // Of a template instance.
};

struct Payload {
  std::optional<Time> time;
  std::optional<std::uint8_t> seq;
  std::vector<Metric> metrics;
  std::string uuid;

  const Metric* find(std::string_view name) const;
};

// Unpacks a compressed payload, too. Throws an Error that says what is wrong with the payload.
Payload decode(std::string_view bytes, std::size_t max_bytes);
std::string encode(const Payload& payload);

// Reads a value as `type` has it. Throws an Error if it is neither a number nor null.
std::optional<double> to_number(const Metric::Value& value, DataType type);

std::string rebirth_request(Time now);  // The payload of an NCMD.
bool is_rebirth_request(std::string_view bytes);

}  // namespace patina::sparkplug
