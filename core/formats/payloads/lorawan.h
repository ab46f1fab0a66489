#pragma once

#include "core/formats/payloads/json_reader.h"

namespace patina::payloads {

// Whether this is an uplink of The Things Stack or of ChirpStack that has nothing for the
// application. Devices send those to answer the network, and to keep their link alive.
bool is_empty_uplink(Json message);

}  // namespace patina::payloads
