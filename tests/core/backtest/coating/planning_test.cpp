#include <gtest/gtest.h>

#include "tests/core/backtest/coating/plan_study.h"

namespace patina::backtest {
namespace {

TEST(FollowingThePlan, CostsLessThanTheBestFixedIntervalInASimulatedChamber) {
  const std::vector<PlanCosts> costs = test::plan_study({.interval = 15 * kMinute}, 150);
  ASSERT_EQ(costs.size(), 3U);
  const PlanCosts all = sum_of(costs);
  EXPECT_EQ(all.planned.cycles, 450);
  EXPECT_LE(all.planned.rate() / all.fixed.cost.rate(), 0.85);
  EXPECT_LT(all.planned.failures, 0.04 * all.planned.cycles);
  EXPECT_GT(all.run_to_failure.rate(), 3 * all.fixed.cost.rate());
}

TEST(FollowingThePlan, OfAnUnfittedModelSchedulesNothing) {
  const test::SimulatedFleet simulated({.interval = 15 * kMinute}, 1);
  for (const LifeRecord& life : record_lives(simulated.fleet, simulated.setup)) {
    const PlannedLife followed =
        follow_plan(life, outcome_of(life, simulated.setup.settings.coating), simulated.setup);
    EXPECT_EQ(followed.planned.length, followed.left_alone.length);
    EXPECT_NE(followed.planned.end, plan::Cycle::End::work);
  }
}

}  // namespace
}  // namespace patina::backtest
