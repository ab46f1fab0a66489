#pragma once

// Times in JSON payloads.

#include <optional>
#include <string_view>

#include "core/formats/payloads/json_reader.h"
#include "core/formats/payloads/source.h"

namespace patina::payloads {

// RFC 3339, or a Unix time. Unless `format` has a scale, the size of a number tells whether it
// counts seconds, or thousandths, millionths or billionths of one.
std::optional<Time> read_time(Json value, const Field& field, Collector& out,
                              const TimeFormat& format = {});

// These two judge a field that Patina does not know. It surely gives the time if it has a name such
// as "ts", and a likely time that needs no zone. It may be meant to if it has either.
bool surely_gives_time(std::string_view key, Json value);
bool may_give_time(std::string_view key, Json value);

}  // namespace patina::payloads
