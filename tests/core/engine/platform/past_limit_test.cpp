// A measurement past its limit must not be followed by a forecast that looks safe.

#include <cmath>
#include <initializer_list>

#include <gmock/gmock.h>

#include "core/engine/platform.h"
#include "core/engine/setup.h"

namespace patina {
namespace {

class PastLimit : public testing::Test {
 protected:
  static std::shared_ptr<const patina::Setup> with_limits() {
    auto setup = std::make_shared<patina::Setup>(patina::Setup::built_in(Profile::outdoor));
    setup->settings.metal_loss.limit = setup->settings.growth.options.limit = 25;
    setup->settings.thickness.limit = 6.4;
    return setup;
  }

  template <class Measurement>
  void measure_yearly(std::initializer_list<double> values) {
    for (const double value : values) platform.add(Measurement{now += 365 * kDay, "1", value});
  }
  void record(Finding finding) { platform.add(Inspection{now += kDay, "1", finding}); }
  void survey(Duration after, std::vector<double> readings) {
    platform.add(Survey{now += after, "1", 8, std::move(readings)});
  }
  Forecast forecast(Kind kind) {
    platform.settle();
    return platform.forecast("1", kind).value();
  }

  Platform platform{"dock", with_limits()};
  Time now{19'000 * kDay};
};

TEST_F(PastLimit, ALossThatTheCurrentContradictsIsAWarning) {
  for (int hour = 0; hour <= 60 * 24; ++hour) {
    now += kHour;
    platform.add(Reading{.time = now, .zra = {{"1", 1 + 0.5 * std::sin(hour)}}});
    if (hour % 600 == 0) platform.add(MetalLoss{now, "1", hour < 1200 ? 15 + hour / 2000.0 : 29});
  }
  EXPECT_EQ(forecast(Kind::metal_loss).state, State::warning);
  EXPECT_TRUE(forecast(Kind::metal_loss).unconfirmed);
}

TEST_F(PastLimit, AWildValueIsAWarningUntilAnotherIsBelieved) {
  measure_yearly<Growth>({2, 3, 4, 5, 6, 7, 8, 30, 0});
  EXPECT_TRUE(forecast(Kind::growth).unconfirmed);
  record(Finding::recoated);
  EXPECT_TRUE(forecast(Kind::growth).unconfirmed);
  measure_yearly<Growth>({10});
  EXPECT_FALSE(forecast(Kind::growth).unconfirmed);
}

TEST_F(PastLimit, ANewProbeDoesNotClearAFailure) {
  measure_yearly<MetalLoss>({0, 5, 10, 15, 20, 26, 30});
  record(Finding::sensor_replaced);
  measure_yearly<MetalLoss>({0, 0.3, 0.6, 1});
  EXPECT_EQ(forecast(Kind::metal_loss).state, State::failed);
}

TEST_F(PastLimit, EachNewProbeAddsToTheLossButAnotherNewSensorDoesNot) {
  const auto loss = [this] {
    return forecast(Kind::metal_loss).details.get<double>("loss").value();
  };
  measure_yearly<MetalLoss>({0, 1, 2, 3, 4, 5});
  record(Finding::sensor_replaced);
  measure_yearly<MetalLoss>({1, 2, 3});
  EXPECT_NEAR(loss(), 8, 0.1);
  record(Finding::sensor_replaced);
  measure_yearly<MetalLoss>({4, 5});
  EXPECT_NEAR(loss(), 10, 0.1);
  record(Finding::sensor_replaced);
  measure_yearly<MetalLoss>({1, 2});
  EXPECT_NEAR(loss(), 12, 0.1);
  EXPECT_THAT(forecast(Kind::metal_loss).reason, testing::HasSubstr("before the probe was"));
}

TEST_F(PastLimit, AThickerPartOfAPlateIsNoRenewalButALaterSurveyCanBe) {
  survey(kDay, {6, 5.9, 6.1, 6});
  survey(30 * kMinute, {7.5, 7.6, 7.4, 7.5});
  EXPECT_EQ(forecast(Kind::thickness).state, State::warning);
  survey(30 * kDay, {6, 5.9, 6.1, 6});
  survey(30 * kDay, {7.9, 8, 7.9, 8});
  EXPECT_EQ(forecast(Kind::thickness).state, State::learning);
}

TEST_F(PastLimit, SurveysOfOneReadingCallForAnother) {
  survey(kDay, {6.45});
  platform.settle();
  const Plan plan = platform.plans(platform.forecasts()).at(0);
  EXPECT_EQ(plan.action, Action::inspect);
  EXPECT_THAT(plan.why, testing::HasSubstr("needs at least 3"));
}

}  // namespace
}  // namespace patina
