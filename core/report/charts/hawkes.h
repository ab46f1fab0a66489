#pragma once

#include <vector>

#include "core/domain/record.h"
#include "core/methods/hawkes/fit.h"
#include "core/report/chart.h"

namespace patina {

Record hawkes_record(const hawkes::FitSummary& fitted);
// The time-rescaling check, and the daily background if it is not constant.
std::vector<Chart> hawkes_charts(const hawkes::FitSummary& fitted);

}  // namespace patina
