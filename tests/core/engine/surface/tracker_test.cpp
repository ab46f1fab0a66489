#include "core/engine/surface/tracker.h"

#include <algorithm>

#include <gmock/gmock.h>

#include "tools/bench/surface/study.h"

namespace patina {
namespace {

using testing::HasSubstr;

class SurfaceTrackerTest : public testing::Test {
 protected:
  // Weekly, with the covariate only in the first.
  static std::vector<Scan> scans(const surface::Grid& grid, int count) {
    std::vector<Scan> result;
    for (const auto& frame : study_scans(1, surface::study_model(), grid, count).frames) {
      result.push_back({.time = Time(from_days(20'000 + 7 * frame.time)),
                        .width = grid.width,
                        .height = grid.height,
                        .values = {frame.values.begin(), frame.values.end()}});
    }
    result[0].covariates = {{"load", three_sources(grid)}};
    return result;
  }

  void observe(const std::vector<Scan>& inputs) {
    for (const Scan& scan : inputs) tracker.observe(context, settings, scan);
  }
  Forecast forecast() const { return tracker.forecast(context, settings); }

  PanelContext context{.forecast = {.horizon = 200 * kDay}};
  SurfaceSettings settings{.covariance = SurfaceSettings::Covariance::gaussian};
  SurfaceTracker tracker;
};

TEST_F(SurfaceTrackerTest, ForecastsWhenAndWhere) {
  const std::vector<Scan> inputs = scans({13, 11}, 7);
  observe({inputs.begin(), inputs.begin() + 6});
  EXPECT_THAT(forecast().reason, HasSubstr("No limit"));

  context.entry.surface_limit = *std::ranges::max(inputs[6].values);
  const Forecast before = forecast();
  EXPECT_EQ(before.state, State::ok);
  EXPECT_TRUE(before.calibrated);
  EXPECT_EQ(before.as_of, inputs[5].time);
  EXPECT_LT(before.days_ahead->quantiles[0], 7);
  EXPECT_GT(before.days_ahead->quantiles[4], 7);
  EXPECT_EQ(before.details.get<double>("interval_days"), 7);
  EXPECT_NEAR(*before.details.get<double>("velocity_y"), 0.5, 0.25);
  EXPECT_THAT(*before.details.get<std::int64_t>("likeliest_y"), testing::AnyOf(5, 6));

  observe({inputs[6]});
  EXPECT_EQ(forecast().state, State::failed);
}

TEST_F(SurfaceTrackerTest, OneScanIsTooFewToFitButEnoughToFail) {
  observe(scans({8, 8}, 1));
  EXPECT_EQ(forecast().state, State::learning);
  EXPECT_THAT(forecast().reason, HasSubstr("single scan"));
  settings.limit = 0.5;
  EXPECT_EQ(forecast().state, State::failed);
}

TEST_F(SurfaceTrackerTest, AFailedCellStaysFailedUntilItIsMeasuredAgain) {
  settings.scans = 3;
  settings.limit = 50;
  std::vector<Scan> inputs = scans({8, 8}, 8);
  inputs[1].values[10] = 60;
  for (std::size_t i = 2; i < 7; ++i) inputs[i].values[10].reset();
  observe({inputs[0]});
  for (std::size_t i = 1; i < 7; ++i) {
    observe({inputs[i]});
    EXPECT_EQ(forecast().state, State::failed) << i;
  }
  EXPECT_THAT(forecast().reason, HasSubstr("has not been measured since"));
  EXPECT_EQ(forecast().details.get<std::int64_t>("likeliest_x"), 2);
  observe({inputs[7]});
  EXPECT_NE(forecast().state, State::failed);
}

TEST_F(SurfaceTrackerTest, OneScanOfANewGridDoesNotClearAFailure) {
  settings.limit = 50;
  std::vector<Scan> before = scans({8, 8}, 1);
  before[0].values[10] = 60;
  observe(before);
  const std::vector<Scan> after = scans({9, 8}, 3);
  observe({after[1]});
  EXPECT_EQ(forecast().state, State::warning);
  observe({after[2]});
  EXPECT_NE(forecast().state, State::warning);
}

TEST_F(SurfaceTrackerTest, StartsAgainOnANewGrid) {
  observe(scans({8, 8}, 3));
  observe({scans({9, 8}, 4).back()});
  EXPECT_EQ(tracker.scans().frames.size(), 1U);
  EXPECT_THAT(forecast().reason, HasSubstr("The grid changed from 8 × 8 to 9 × 8"));
}

TEST_F(SurfaceTrackerTest, RefusesAGridOverTheLimitAndKeepsWhatItHad) {
  const std::vector<Scan> inputs = scans({8, 8}, 3);
  observe(inputs);
  observe({{.time = inputs.back().time + kDay, .width = 200, .height = 100}});
  EXPECT_THAT(forecast().reason, HasSubstr("200 × 100 is over the limit"));
  EXPECT_EQ(forecast().details.get<std::int64_t>("scans"), 3);
}

TEST_F(SurfaceTrackerTest, KeepsTheNewestScansWithTheirCovariatesThroughASnapshot) {
  settings.scans = 5;
  settings.limit = 6;
  std::vector<Scan> inputs = scans({8, 8}, 12);
  inputs[10].values[3].reset();
  observe(inputs);
  const surface::Scans kept = tracker.scans();
  ASSERT_EQ(kept.frames.size(), 5U);
  EXPECT_NEAR(kept.frames[4].covariates.at(0)[27], inputs[0].covariates[0].values[27], 1e-6);

  ArchiveWriter writer;
  writer(tracker);
  const std::string bytes = writer.take();
  EXPECT_LT(bytes.size(), sizeof(float) * 7 * 64);
  SurfaceTracker restored;
  ArchiveReader reader(bytes);
  reader(restored);
  EXPECT_EQ(restored.forecast(context, settings), forecast());
}

TEST(SurfaceSettings, AKnownPropagationIsFiveSoundNumbers) {
  EXPECT_NO_THROW(validate(SurfaceSettings{.propagation = {0.1, 0, -2, 1, 0}}));
  EXPECT_THROW(validate(SurfaceSettings{.propagation = {0.1, 0}}), Error);
  EXPECT_THROW(validate(SurfaceSettings{.propagation = {0.1, 0, 0, -1, 1}}), Error);
}

}  // namespace
}  // namespace patina
