#pragma once

// Records as CSV. Numbers and times keep all their digits, and no text can run as a formula.

#include <span>
#include <string>

#include "core/domain/record.h"

namespace patina {

// One line, without its end. A column that the record lacks is left empty.
std::string csv_row(const Record& record, std::span<const std::string> columns);

}  // namespace patina
