#pragma once

// The records of a SenML pack in JSON, resolved as RFC 8428 and RFC 9100 say.

#include <optional>
#include <string>
#include <string_view>

#include "core/formats/payloads/json_reader.h"

namespace patina::payloads {

// This record has its base fields applied. Its views last as long as the parsed payload.
struct SenmlRecord {
  std::string_view base_name;
  std::string_view name;
  std::string_view unit;
  double seconds = 0;
  double base_value = 0;
  bool has_value = false;
  std::optional<Json> value;  // It is absent if the base value is the whole value.

  std::string full_name() const { return std::string(base_name).append(name); }
};

// Resolves a pack's records in order.
class SenmlResolver {
 public:
  explicit SenmlResolver(simdjson::dom::array pack) : is_single_(pack.size() == 1) {}

  // Throws an Error for a record that makes the whole pack unusable.
  SenmlRecord resolve(Json item);

 private:
  void read_base(std::string_view label, Json value);

  bool is_single_;
  SenmlRecord base_;
};

}  // namespace patina::payloads
