#pragma once

#include <span>

#include "core/calibration/outcome.h"
#include "core/methods/hawkes/fit.h"

namespace patina {

// A life's events of one type that were known by `until`, in days since the Unix epoch.
hawkes::Series series_of(const LifeRecord& life, EventType type, Time until);

// Fitted to the stretches in which panels were both heard and sound. With too few events for that,
// the summary is not usable, and its process is Poisson.
hawkes::FitSummary fit_process(EventType type, std::span<const LifeRecord> lives,
                               std::span<const Outcome> outcomes);

}  // namespace patina
