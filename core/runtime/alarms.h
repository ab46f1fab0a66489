#pragma once

#include <optional>

#include "core/domain/notices.h"

namespace patina {

// The alarm that should stand, given the one that does. It stays word for word while its cause
// lasts and no graver one has come. A warning about the window lasts until that has drawn back to
// twice the lead time, counted from when the forecast is `age` old. An acknowledgement passes to
// the next alarm, unless that is graver.
std::optional<Alarm> alarm_for(const Forecast& forecast, const std::optional<Alarm>& standing,
                               Duration lead_time, Duration age = {});

Alarm silence_alarm(const std::string& platform, Time last_reading, Time now);

}  // namespace patina
