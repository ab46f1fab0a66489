#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <memory>
#include <numbers>
#include <vector>

#include <gmock/gmock.h>

#include "core/base/units.h"
#include "core/engine/platform.h"
#include "core/engine/setup.h"
#include "tools/simulator/simulated_platform.h"

namespace patina {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

const Time kMay = std::chrono::sys_days(std::chrono::year(2025) / 5 / 1);
constexpr int kHours = 50 * 24;

// Hourly. It is wet each morning, and in between the current rests on a floor of 0.01 µA.
Reading dewy_reading(int hour) {
  const int of_day = hour % 24;
  const double dew = of_day < 10 ? std::sin(std::numbers::pi * (of_day + 1) / 11) : 0;
  const double wobble = std::sin(hour * 1.7);
  return {kMay + hour * kHour,
          50 + 45 * dew + wobble,
          22 - 8 * dew + wobble / 4,
          5 + 600 * dew,
          {{"1", 0.01 + 2 * dew * (1 + 0.2 * wobble)}}};
}

using Spoil = std::function<void(int hour, Reading&)>;

std::vector<Input> dewy_record(const Spoil& spoil = nullptr) {
  std::vector<Input> inputs;
  for (int hour = 0; hour < kHours; ++hour) {
    Reading reading = dewy_reading(hour);
    if (spoil) spoil(hour, reading);
    if (!reading.empty()) inputs.emplace_back(reading);
  }
  return inputs;
}

// Changes the current from one hour up to another.
Spoil current_is(int from, int to, const std::function<double(double)>& change) {
  return [=](int hour, Reading& reading) {
    if (hour >= from && hour < to) reading.zra[0].value = change(reading.zra[0].value);
  };
}

std::shared_ptr<Setup> limited_setup(double loss_limit = 6) {
  auto setup = std::make_shared<Setup>(Setup::built_in(Profile::outdoor));
  setup->settings.metal_loss.limit = loss_limit;
  setup->settings.growth.options.limit = 100;
  return setup;
}

Platform folded(std::vector<Input> inputs, const std::shared_ptr<Setup>& setup = limited_setup()) {
  std::ranges::stable_sort(inputs, {}, time_of);
  Platform platform("dock", setup);
  for (const Input& input : inputs) platform.add(input);
  platform.settle();
  return platform;
}

Forecast loss_of(const Platform& platform) {
  return platform.forecast("1", Kind::metal_loss).value();
}

double detail_of(const Forecast& forecast, std::string_view name) {
  return forecast.details.get<double>(name).value_or(0);
}

double charge_in(const Platform& platform) {
  return detail_of(platform.forecast("1", Kind::coating).value(), "charge_c");
}

// The sound record's charge between two hours, by the trapezoid rule.
double true_charge(int from, int to) {
  const auto counted = [](int hour) {
    const double microamps = dewy_reading(hour).zra[0].value;
    return microamps > 0.01 ? microamps : 0;
  };
  double sum = 0;
  for (int hour = from; hour < to; ++hour) sum += (counted(hour) + counted(hour + 1)) / 2;
  return sum * kCoulombsPerMicroampHour;
}

std::vector<Forecast> without_reasons(const Platform& platform) {
  std::vector<Forecast> forecasts = platform.forecasts();
  for (Forecast& forecast : forecasts) forecast.reason.clear();
  return forecasts;
}

TEST(Screening, PassesASoundRecordWhole) {
  const Platform platform = folded(dewy_record());
  EXPECT_THAT(platform.status().faults, IsEmpty());
  EXPECT_NEAR(charge_in(platform), true_charge(0, kHours - 1), 1e-6);
}

TEST(Screening, LeavesOutCodesAndWildValuesAndNamesThemForGood) {
  for (const double value : {32767.0, -4100.0}) {
    const Platform platform =
        folded(dewy_record(current_is(244, 246, [=](double) { return value; })));
    EXPECT_NEAR(charge_in(platform), true_charge(0, kHours - 1), 0.005);
    const auto named = AllOf(HasSubstr(std::to_string(static_cast<int>(value))),
                             HasSubstr("from 2025-05-11T04:00:00Z to 2025-05-11T05:00:00Z"));
    EXPECT_THAT(platform.status().faults, ElementsAre(named));
    EXPECT_THAT(loss_of(platform).reason, named);
    EXPECT_THAT(platform.status().recent_faults(), IsEmpty());
  }
}

TEST(Screening, ANewestCurrentThatIsWildGivesAWarning) {
  const Forecast forecast =
      loss_of(folded(dewy_record(current_is(kHours - 1, kHours, [](double) { return 9e4; }))));
  EXPECT_EQ(forecast.state, State::warning);
  EXPECT_THAT(forecast.reason, HasSubstr("is not confirmed yet"));
}

TEST(Screening, DatesAStepInScaleBackToWhereItBeganInMidBurst) {
  for (const double factor : {10.0, 37.0, 1000.0, 0.001}) {
    const Platform platform =
        folded(dewy_record(current_is(964, kHours, [=](double value) { return value * factor; })));
    EXPECT_NEAR(charge_in(platform), true_charge(0, 963), 1e-6) << factor;
    EXPECT_THAT(platform.status().faults,
                ElementsAre(AllOf(HasSubstr("step in scale"), HasSubstr("2025-06-10T04:00:00Z"))));
    EXPECT_NE(loss_of(platform).state, State::failed);
  }
}

TEST(Screening, TakesBackAStepThatBeginsAndEndsWithinOneBurst) {
  // The dew lasts all day here, so neither end of the step comes with a change of weather.
  const auto wet_day = [](double factor) {
    return dewy_record([factor](int hour, Reading& reading) {
      if (hour < 965 || hour >= 988) return;
      reading = dewy_reading(965);
      reading.time = kMay + hour * kHour;
      *reading.rh += std::sin(hour);
      reading.zra[0].value =
          (0.1 + 0.01 * std::sin(hour)) * (hour >= 970 && hour < 982 ? factor : 1);
    });
  };
  const Platform platform = folded(wet_day(17));
  EXPECT_NEAR(charge_in(platform), charge_in(folded(wet_day(1))), 0.01);
  EXPECT_THAT(platform.status().faults, ElementsAre(AllOf(HasSubstr("step in scale"),
                                                          HasSubstr("from 2025-06-10T10:00:00Z"))));
}

TEST(Screening, ABurstFarBeyondAllBeforeFailsAPanelOnlyOnceItHasComeToRest) {
  // Ten times the usual charge comes on the eleventh morning, with the floor where it was.
  const auto until = [](int hours) {
    return loss_of(folded(dewy_record([hours](int hour, Reading& reading) {
                            if (hour >= 240 && hour < 250) reading.zra[0].value *= 9.5;
                            if (hour >= hours) reading = {};
                          }),
                          limited_setup(0.55)));
  };
  EXPECT_NE(until(240).state, State::failed);
  EXPECT_EQ(until(249).state, State::warning);
  EXPECT_THAT(until(249).reason, HasSubstr("If that is real, the limit has been reached"));
  EXPECT_EQ(until(252).state, State::failed);
}

TEST(Screening, AnOrdinaryBurstPastTheLimitFailsAPanelAtOnce) {
  const std::vector<Input> inputs = dewy_record([](int hour, Reading& reading) {
    if (hour >= 246) reading = {};
  });
  const double loss = detail_of(loss_of(folded(inputs)), "loss");
  EXPECT_EQ(loss_of(folded(inputs, limited_setup(0.99 * loss))).state, State::failed);
}

TEST(Screening, TakesBackAWildFirstValue) {
  const Platform platform = folded(dewy_record(current_is(0, 1, [](double) { return 4321.0; })));
  EXPECT_NEAR(charge_in(platform), true_charge(2, kHours - 1), 1e-6);
  EXPECT_THAT(platform.status().faults, ElementsAre(HasSubstr("2025-05-01T00:00:00Z")));
}

TEST(Screening, ACoarseInstrumentsSteadyCurrentIsNoFloor) {
  const Platform platform = folded(dewy_record(current_is(0, 9, [](double) { return 0.04; })));
  EXPECT_THAT(platform.status().faults, IsEmpty());
}

TEST(Screening, ASmallFrozenCurrentIsNoFloorOfASensorThatRestsInNoise) {
  const Platform platform = folded(dewy_record([](int hour, Reading& reading) {
    double& microamps = reading.zra[0].value;
    microamps = hour >= 500 && hour < 800 ? 0.0612 : microamps - 0.005 + 0.003 * std::sin(hour);
  }));
  EXPECT_THAT(platform.status().faults, ElementsAre(HasSubstr("stuck at 0.0612")));
  EXPECT_NE(platform.forecast("1", Kind::coating).value().state, State::failed);
}

TEST(Screening, TakesBackFreeCorrosionThatIsDoubtedLater) {
  const auto with_factor = [](double factor, int until) {
    return folded(dewy_record([=](int hour, Reading& reading) {
      // Each burst spans midnight, so a slice closes before the step shows.
      reading.time -= 6 * kHour;
      const double microamps = reading.zra[0].value - 0.005;
      reading.free_corrosion = {{"1", hour >= 964 ? factor * microamps : microamps}};
      reading.zra.clear();
      if (hour >= until) reading = {};
    }));
  };
  const Forecast forecast = loss_of(with_factor(10, kHours));
  EXPECT_NEAR(detail_of(forecast, "loss"), detail_of(loss_of(with_factor(1, 964)), "loss"), 1e-9);
  EXPECT_GT(detail_of(forecast, "unmeasured_loss"), 0);
  EXPECT_THAT(forecast.reason, AllOf(HasSubstr("free corrosion"), HasSubstr("step in scale")));
}

TEST(Screening, ACurrentThatDiesEarnsNoTime) {
  const Forecast sound = loss_of(folded(dewy_record()));
  for (const double level : {0.0, 0.01}) {
    const Platform platform =
        folded(dewy_record(current_is(708, kHours, [=](double) { return level; })));
    const Forecast dead = loss_of(platform);
    EXPECT_THAT(dead.reason, AllOf(HasSubstr("panel 1"), HasSubstr("since 2025-05-30T1")));
    EXPECT_EQ(dead.as_of, sound.as_of);
    EXPECT_NEAR(detail_of(dead, "loss") + detail_of(dead, "unmeasured_loss"),
                detail_of(sound, "loss"), 0.15 * detail_of(sound, "loss"));
    EXPECT_LT(dead.days_ahead->quantiles[0], 1.1 * sound.days_ahead->quantiles[0]);
  }
}

TEST(Screening, BelievesASensorAgainOnceItHasRecovered) {
  for (const auto& change : std::vector<std::function<double(double)>>{
           [](double) { return 0.01; }, [](double) { return 0.7312; },
           [](double value) { return 1000 * value; }}) {
    const Platform platform = folded(dewy_record(current_is(492, 780, change)));
    EXPECT_NEAR(charge_in(platform), true_charge(0, 492) + true_charge(780, kHours - 1), 0.002);
    EXPECT_EQ(platform.status().faults.size(), 1);
    EXPECT_THAT(platform.status().recent_faults(), IsEmpty());
  }
}

TEST(Screening, ReadingsStrandedInTimeChangeNoForecast) {
  std::vector<Input> inputs = dewy_record();
  inputs.emplace_back(Inspection{kMay - 40 * kDay, "1", Finding::recoated});
  const Platform sound = folded(inputs);
  for (const int days : {-4000, -30, 400}) {
    std::vector<Input> more = inputs;
    for (int hour = 0; hour < 9; ++hour) {
      Reading stray = dewy_reading(hour);
      stray.time += days * kDay;
      more.emplace_back(stray);
    }
    const Platform platform = folded(more);
    EXPECT_EQ(without_reasons(platform), without_reasons(sound)) << days;
    EXPECT_THAT(platform.status().faults, ElementsAre(HasSubstr(format_time(kMay + days * kDay))));
  }
}

TEST(Screening, NamesASaturatedHumiditySensor) {
  const Platform platform = folded(dewy_record([](int hour, Reading& reading) {
    if (hour >= 240) reading.rh = 100;
  }));
  EXPECT_THAT(platform.status().faults,
              ElementsAre(HasSubstr("Humidity has been stuck at 100 since 2025-05-11T00:00:00Z")));
  EXPECT_NEAR(charge_in(platform), true_charge(0, kHours - 1), 1e-6);
}

TEST(Screening, LeavesOutTwoDevicesUnderOneName) {
  const Platform platform = folded(dewy_record([](int hour, Reading& reading) {
    if (hour < 720 || hour % 2 == 0) return;
    reading.rh = 88 + std::sin(hour);
    reading.temperature = 3 + std::sin(hour) / 4;
    reading.zra[0].value = 9 + std::sin(hour);
  }));
  EXPECT_NEAR(charge_in(platform), true_charge(0, 720), 0.05);
  EXPECT_THAT(loss_of(platform).reason, HasSubstr("panel 1 has alternated"));
}

TEST(Screening, SaysWhenReadingsAreFurtherApartThanMaxGap) {
  const Platform platform = folded(dewy_record([](int hour, Reading& reading) {
    if (hour % 18 != 0) reading = {};
  }));
  EXPECT_THAT(loss_of(platform).reason, HasSubstr("18 hours apart, which is more than max_gap"));
}

TEST(Screening, FlagsABacklogThatWasDatedOnArrival) {
  const Platform platform = folded(dewy_record([](int hour, Reading& reading) {
    if (hour >= 1150) reading.time = kMay + kHours * kHour + (hour - 1150) * Duration(9);
  }));
  EXPECT_THAT(platform.status().recent_faults(), ElementsAre(HasSubstr("50 readings")));
}

TEST(Rulings, TrustGivesWhatNoScreeningWould) {
  std::vector<Input> inputs =
      dewy_record(current_is(964, kHours, [](double value) { return 1000 * value; }));
  const auto unscreened = limited_setup();
  unscreened->settings.extraction.screening.enabled = false;
  const double all = charge_in(folded(inputs, unscreened));
  EXPECT_GT(all, 100);
  inputs.emplace_back(Ruling{kMay + 964 * kHour, kLatestTime, "zra", "1"});
  const Platform platform = folded(inputs);
  EXPECT_NEAR(charge_in(platform), all, 1e-6);
  EXPECT_THAT(platform.status().faults, IsEmpty());
}

TEST(Rulings, VoidOnePanelsCurrentAlone) {
  std::vector<Input> inputs = dewy_record([](int /*hour*/, Reading& reading) {
    reading.zra.push_back({"2", reading.zra[0].value});
  });
  const Platform before = folded(inputs);
  inputs.emplace_back(
      Ruling{kMay + 252 * kHour, kMay + 492 * kHour, "zra", "1", Ruling::Decision::voided});
  const Platform after = folded(inputs);
  EXPECT_NEAR(charge_in(after), true_charge(0, 251) + true_charge(493, kHours - 1), 1e-6);
  EXPECT_EQ(after.forecast("2", Kind::coating), before.forecast("2", Kind::coating));
}

// A probe that gains 0.04 a day in loss, and 1 a day in growth, but for the days in `wrong`.
std::vector<Input> probe_record(int days, const std::map<int, double>& wrong, bool skip = false) {
  std::vector<Input> inputs;
  for (int day = 1; day <= days; ++day) {
    if (skip && wrong.contains(day)) continue;
    const double value = wrong.contains(day) ? wrong.at(day) : day + std::sin(day) / 10;
    inputs.emplace_back(Growth{kMay + day * kDay, "1", value});
    inputs.emplace_back(
        MetalLoss{kMay + day * kDay, "1", wrong.contains(day) ? value : value / 25});
  }
  return inputs;
}

TEST(Screening, AProbesDropoutIsAsIfItHadNotBeenRead) {
  for (const std::map<int, double>& wrong :
       std::vector<std::map<int, double>>{{{30, 0}, {31, 0}, {32, 0}},
                                          {{30, -7999}},
                                          {{30, 0.01}, {31, 0.02}},
                                          {{30, 800}, {31, 801}}}) {
    const Platform platform = folded(probe_record(50, wrong));
    EXPECT_EQ(without_reasons(platform), without_reasons(folded(probe_record(50, wrong, true))));
    EXPECT_THAT(loss_of(platform).reason, HasSubstr("2025-05-31T00:00:00Z"));
  }
}

TEST(Screening, AWildMeasurementWarnsUntilAnotherConfirmsIt) {
  for (const Forecast& forecast : folded(probe_record(50, {{50, 400}})).forecasts()) {
    EXPECT_EQ(forecast.state, State::warning);
    EXPECT_THAT(forecast.reason, AllOf(HasSubstr("400"), HasSubstr("is not confirmed yet")));
  }
  for (const Forecast& forecast : folded(probe_record(51, {{50, 400}, {51, 402}})).forecasts()) {
    EXPECT_EQ(forecast.state, State::failed);
  }
  EXPECT_EQ(folded(probe_record(99, {{99, 104}})).forecast("1", Kind::growth)->state,
            State::failed);
}

TEST(Screening, TakesCodesOutOfSurveys) {
  const Survey sound{kMay, "1", 10, {9.5, 9.4, 9.7, 9.1, 9.6, 9.3}};
  Survey coded = sound;
  coded.thickness_mm.push_back(999.9);
  EXPECT_EQ(without_reasons(folded({coded})), without_reasons(folded({sound})));
  EXPECT_THAT(folded({coded}).status().faults, ElementsAre(HasSubstr("999.9")));
}

TEST(Screening, GoesOnFromASnapshotTakenAtAnyMoment) {
  std::vector<Input> inputs = dewy_record(current_is(708, 1000, [](double) { return 0.01; }));
  std::ranges::copy(probe_record(45, {{40, 0.01}, {41, 0.02}}), std::back_inserter(inputs));
  inputs.emplace_back(Reading{.time = kMay - 900 * kDay, .zra = {{"1", 2}}});
  inputs.emplace_back(Reading{.time = kMay + 900 * kDay, .zra = {{"1", 2}}});
  std::ranges::stable_sort(inputs, {}, time_of);
  Platform resumed("dock", limited_setup());
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    const bool due = i < 5 || i % 17 == 0;
    if (due && i > 0 && time_of(inputs[i]) > time_of(inputs[i - 1])) {
      resumed.settle();
      resumed.restore(resumed.snapshot().value());
    }
    resumed.add(inputs[i]);
  }
  resumed.settle();
  const Platform straight = folded(inputs);
  EXPECT_EQ(resumed.forecasts(), straight.forecasts());
  EXPECT_EQ(resumed.status(), straight.status());
}

// The simulated chamber's sound panel, whose sensor dries 2.5 times more slowly from `swap` on.
std::vector<Input> with_slower_sensor(Time swap) {
  std::vector<Input> inputs;
  for (const double drying : {1.0, 2.5}) {
    simulator::SimulatedPlatform source(
        {.panels = 1, .length = 40 * kDay, .drying_scale = drying, .life_scale = 100}, 0);
    while (const Reading* reading = source.next()) {
      if ((reading->time < swap) == (drying == 1)) inputs.emplace_back(*reading);
    }
  }
  return inputs;
}

TEST(SensorReplaced, RestartsTheBaselinesButNeitherTheLifeNorAFailure) {
  const Time swap = simulator::FleetOptions().start + 20 * kDay;
  const auto coating_if_noted_at = [swap](std::optional<Time> noted) {
    std::vector<Input> inputs = with_slower_sensor(swap);
    if (noted) inputs.emplace_back(Inspection{*noted, "1", Finding::sensor_replaced});
    const auto setup = std::make_shared<patina::Setup>(patina::Setup::built_in(Profile::chamber));
    return folded(inputs, setup).forecast("1", Kind::coating).value();
  };
  const Forecast unnoted = coating_if_noted_at(std::nullopt);
  EXPECT_EQ(unnoted.state, State::failed);
  const Forecast noted = coating_if_noted_at(swap);
  EXPECT_NE(noted.state, State::failed);
  EXPECT_NEAR(detail_of(noted, "charge_c"), detail_of(unnoted, "charge_c"), 1e-6);
  EXPECT_EQ(coating_if_noted_at(swap + 15 * kDay).failed_by(), unnoted.failed_by());
}

}  // namespace
}  // namespace patina
