#pragma once

#include <optional>

#include "core/domain/notices.h"

namespace patina {

// The alarm that should stand, given the one that does. While its cause lasts it stays word for
// word, and a warning outlasts its cause until the window has drawn back to twice the lead time.
// That counts from when the forecast is `age` old.
std::optional<Alarm> alarm_for(const Forecast& forecast, const std::optional<Alarm>& standing,
                               Duration lead_time, Duration age = {});

Alarm silence_alarm(const std::string& platform, Time last_reading, Time now);

}  // namespace patina
