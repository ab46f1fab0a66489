#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "core/domain/input.h"
#include "core/domain/notices.h"
#include "core/domain/record.h"

namespace patina {

// One line of valid JSON, whatever bytes the strings hold.
std::string to_json(const Record& record);

// A payload for Topics::input() that decodes to exactly `input`.
std::string to_json(const Input& input);
// A batch holds inputs that share a topic, and the id that their receipt will carry.
std::string to_json_batch(std::string_view id, std::span<const Input> inputs);

enum class Schema : std::uint8_t { forecast, event, alarm, status, receipt, exposure, plan };

// Throws std::logic_error for a field that the schema lacks, or has with another type.
std::string to_protobuf(Schema schema, const Record& record);

std::optional<Receipt> parse_receipt(std::string_view json);

}  // namespace patina
