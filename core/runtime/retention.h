#pragma once

// Retention replaces old readings with a Summary of what they yielded, which is an input from then
// on. Forecasts stay exactly as they were, and a new model still applies to the whole history.

#include <optional>
#include <string>

#include "core/config/config.h"
#include "core/store/store.h"

namespace patina {

// Summarises up to a month of a platform's oldest readings, if store.keep or store.max_mb asks for
// it. `newest` is a time that its fold has reached. False if there was nothing to do.
bool apply_retention(store::Store& store, store::Connection& reader, const Config& config,
                     const std::string& platform, Time newest);

// A sentence, if the summaries were made under other event definitions than these.
std::optional<std::string> summary_warning(store::Connection& db, const EngineSettings& settings);

}  // namespace patina
