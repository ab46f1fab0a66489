#include "core/methods/thickness/location.h"

#include <cmath>
#include <iostream>

#include <gmock/gmock.h>

#include "core/base/random.h"

namespace patina::thickness {
namespace {

const LocationOptions kToSeven{.limit = 7, .noise = 0.1, .horizon = 200};

LocationAssessment location_of(const std::vector<DatedReading>& readings) {
  return assess_location(readings, kToSeven);
}

TEST(Location, GivesTheInspectorsRatesAndLife) {
  const LocationAssessment found = location_of({{0, 10}, {8, 9.6}, {10, 9}});
  EXPECT_NEAR(*found.long_term_rate, 0.1, 1e-12);
  EXPECT_NEAR(*found.short_term_rate, 0.3, 1e-12);
  EXPECT_NEAR(*found.remaining_life, 2 / 0.3, 1e-9);
  EXPECT_LT(found.window->quantiles[0], *found.remaining_life);
  EXPECT_THAT(found.remarks, testing::ElementsAre("The rate of loss has increased."));
}

TEST(Location, ASteadyLossHasItsMedianOnTheLine) {
  EXPECT_NEAR(location_of({{0, 10}, {5, 9.5}, {10, 9}, {15, 8.5}}).window->median(), 15, 0.2);
}

TEST(Location, AReadingBelowTheLimitStandsUntilARepair) {
  EXPECT_TRUE(location_of({{0, 8}, {5, 6.9}, {6, 7.1}}).limit_reached);
  const LocationAssessment repaired = location_of({{0, 8}, {5, 6.9}, {6, 10}, {10, 9.6}});
  EXPECT_FALSE(repaired.limit_reached);
  EXPECT_NEAR(*repaired.long_term_rate, 0.1, 1e-12);
  EXPECT_THAT(repaired.remarks.back(), testing::HasSubstr("taken as a repair"));
}

TEST(Location, AWallThatLosesNothingIsNotPromisedForEver) {
  const LocationAssessment found = location_of({{0, 8}, {5, 8}});
  EXPECT_EQ(found.remaining_life, std::nullopt);
  EXPECT_EQ(found.window->median(), kNever);
  EXPECT_LT(found.window->quantiles[0], 30);
}

struct Coverage {
  double held = 0;      // By the 90 % window.
  double too_late = 0;  // The limit came before the window.
};

// Five readings, three years apart, of a wall that loses 0.1 mm a year until `change`.
Coverage simulated_coverage(double change, double new_rate) {
  constexpr int kWalls = 300;
  const auto wall = [&](double year) {
    return 10 - 0.1 * std::min(year, change) - new_rate * std::max(year - change, 0.0);
  };
  const double truth = (wall(12) - 7) / new_rate;
  Random random(1);
  Coverage coverage;
  for (int i = 0; i < kWalls; ++i) {
    std::vector<DatedReading> readings;
    for (const double year : {0, 3, 6, 9, 12})
      readings.push_back({year, wall(year) + 0.1 * random.normal()});
    const Window window = location_of(readings).window.value();
    if (truth < window.quantiles[0]) coverage.too_late += 1.0 / kWalls;
    if (truth >= window.quantiles[0] && truth <= window.quantiles[4]) coverage.held += 1.0 / kWalls;
  }
  std::cout << "rate " << new_rate << " from year " << change << ": held " << coverage.held
            << ", too late " << coverage.too_late << '\n';
  return coverage;
}

TEST(Location, WindowsHoldOnSimulatedWalls) {
  EXPECT_GE(simulated_coverage(0, 0.1).held, 0.9);
  EXPECT_LE(simulated_coverage(6, 0.2).too_late, 0.1);
  EXPECT_LE(simulated_coverage(9, 0.3).too_late, 0.1);
}

}  // namespace
}  // namespace patina::thickness
