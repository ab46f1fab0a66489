#pragma once

#include <optional>
#include <string>

#include "core/domain/panel_context.h"
#include "core/engine/coating/condition.h"
#include "core/engine/coating/model.h"
#include "core/methods/lifetime/remaining_life.h"

namespace patina {

// The first measure of exposure that is unlike those that a fitted model has seen, if any.
std::optional<lifetime::Clock> unlike_fleet(const CoatingModel& model,
                                            const lifetime::RemainingLife& remaining);

// Why to distrust a coating's window, in plain words. Empty if there is no reason to.
std::string caveats(const PanelContext& context, const CoatingModel& model,
                    const lifetime::Usage& usage, const lifetime::RemainingLife& remaining,
                    const CoatingCondition& condition, double p_undetected);

}  // namespace patina
