#pragma once

#include "core/domain/notices.h"

namespace patina {

// Each says whether a change is too important to wait for `interval`. Good news can wait, unless it
// changes a state or an action.
bool is_urgent_change(const Forecast& sent, const Forecast& newest, Duration interval);
bool is_urgent_change(const Plan& sent, const Plan& newest, Duration interval);
bool is_urgent_change(const PlatformStatus& sent, const PlatformStatus& newest, Duration interval);
bool is_urgent_change(const SiteExposure& sent, const SiteExposure& newest, Duration interval);

}  // namespace patina
