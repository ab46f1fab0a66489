#pragma once

// Lengths as options and headers give them. Results are in mm.

#include <optional>
#include <string>
#include <string_view>

#include "core/formats/table/table.h"

namespace patina {

// How many mm one `unit` is.
std::optional<double> millimetres_in(std::string_view unit);
// "8", "8mm" or "0.315in". Throws a UsageError that names `option`.
std::optional<double> parse_length(std::string_view option, std::string_view text);
bool says_percent(std::string_view text);  // Of a header or a unit.
// The column's unit; or else the last word of its header, as in "thickness_in", if that is a length
// or says per cent; or else nothing.
std::string length_unit_of(const Table& table, std::size_t column);

}  // namespace patina
