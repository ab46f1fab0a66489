#pragma once

// Reads back the JSON that a daemon publishes. Each function gives nothing for a payload that lacks
// a required field, or has a field of the wrong type. Unknown fields are passed over.

#include <optional>
#include <string_view>

#include "core/domain/notices.h"
#include "core/domain/plan.h"

namespace patina {

std::optional<Plan> read_plan(std::string_view json);
// It has only its names, its time, and what decides its Standing.
std::optional<Forecast> read_forecast_state(std::string_view json);
std::optional<Alarm> read_alarm(std::string_view json);
std::optional<PlatformStatus> read_platform_status(std::string_view json);
std::optional<GatewayStatus> read_gateway_status(std::string_view json);

}  // namespace patina
