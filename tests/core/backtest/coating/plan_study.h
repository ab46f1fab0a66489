#pragma once

#include <numeric>
#include <span>
#include <vector>

#include "core/backtest/coating/planning.h"
#include "core/base/parallel.h"
#include "core/calibration/calibrate.h"
#include "tests/core/calibration/simulated_fleet.h"

namespace patina::test {

inline constexpr std::size_t kPlatformsToFit = 8;

// Fits a model to eight simulated platforms, and follows its plan on so many others.
inline std::vector<backtest::PlanCosts> plan_study(const simulator::FleetOptions& options,
                                                   std::size_t others) {
  const SimulatedFleet simulated(options, kPlatformsToFit + others);
  std::vector<std::size_t> all(simulated.fleet.platforms.size());
  std::iota(all.begin(), all.end(), 0);
  const auto lives_on = [&](std::span<const std::size_t> platforms, const Setup& setup) {
    return record_lives(simulated.fleet, platforms, setup);
  };
  const Setup fitted =
      calibrate(simulated.fleet, lives_on(std::span(all).first(kPlatformsToFit), simulated.setup),
                simulated.setup)
          .setup;
  const std::vector<LifeRecord> lives = lives_on(std::span(all).last(others), fitted);
  std::vector<backtest::PlannedLife> planned(lives.size());
  parallel_for(lives.size(), [&](std::size_t i) {
    planned[i] =
        backtest::follow_plan(lives[i], outcome_of(lives[i], fitted.settings.coating), fitted);
  });
  return backtest::costs_by_coating(planned);
}

}  // namespace patina::test
