#pragma once

#include <optional>
#include <string_view>

#include "core/domain/input.h"
#include "core/formats/payloads/collector.h"

namespace patina::payloads {

// Rejects and removes the values that cannot be right. False if what is left is of no use.
bool keep_good_values(Input& input, Collector& out);

// Each rejects what it cannot convert.
std::optional<Finding> to_finding(std::string_view word, Collector& out);
std::optional<int> to_grid_side(const Field& field, double cells, Collector& out);

}  // namespace patina::payloads
