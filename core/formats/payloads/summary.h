#pragma once

// The JSON form of a Summary, as exports hold it.

#include "core/domain/input.h"
#include "core/formats/payloads/json_writer.h"

namespace patina::payloads {

// All but its time.
void write_fields(JsonWriter& json, const Summary& summary);

}  // namespace patina::payloads
