#pragma once

#include <optional>
#include <vector>

#include "core/base/time.h"
#include "core/methods/thickness/assessment.h"
#include "core/report/chart.h"

namespace patina {

// The posteriors at the newest survey, and the trend if there is one. With an `origin`, the
// assessment's times are days since then: Time() for a tracker's.
std::vector<Chart> thickness_charts(const thickness::Assessment& assessment,
                                    std::optional<Time> origin);

}  // namespace patina
