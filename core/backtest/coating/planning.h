#pragma once

// What following the plan would have cost.

#include <span>
#include <string>
#include <vector>

#include "core/calibration/outcome.h"
#include "core/methods/plan/policy_cost.h"

namespace patina::backtest {

// One life, in days since it was coated.
struct PlannedLife {
  std::string coating;
  plan::Cycle planned;     // Had the plan been followed.
  plan::Cycle left_alone;  // As it went.
  int inspections = 0;     // That the plan asked for.
};

// Looks at the daemon's plan each day, and does the work when it falls due. An inspection that it
// asks for finds the coating sound, and a false alarm is repaired at the cost of planned work.
PlannedLife follow_plan(const LifeRecord& life, const Outcome& outcome, const Setup& setup);

struct PlanCosts {
  std::string coating;  // Empty when unknown.
  plan::PolicyCost planned;
  plan::FixedInterval fixed;
  plan::PolicyCost run_to_failure;
  int inspections = 0;
};

std::vector<PlanCosts> costs_by_coating(std::span<const PlannedLife> lives);
// In the sum each coating keeps its own fixed interval, so it names none.
PlanCosts sum_of(std::span<const PlanCosts> costs);

}  // namespace patina::backtest
