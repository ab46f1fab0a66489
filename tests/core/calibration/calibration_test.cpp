#include <algorithm>

#include <gmock/gmock.h>

#include "core/calibration/calibrate.h"
#include "core/calibration/event_series.h"
#include "core/engine/observer.h"
#include "tests/core/calibration/simulated_fleet.h"

namespace patina {
namespace {

const Time kFirstReading = simulator::FleetOptions().start;

simulator::FleetOptions coarse_chamber() {
  return {.interval = 15 * kMinute, .wear = simulator::Wear::salt, .life_scale = 0.7};
}

// One platform, with other inputs among its readings.
Fleet with_inputs(std::vector<Input> inputs, const std::function<bool(Time)>& logged = {}) {
  simulator::SimulatedPlatform platform(coarse_chamber(), 0);
  while (const Reading* reading = platform.next()) {
    if (!logged || logged(reading->time)) inputs.emplace_back(*reading);
  }
  std::ranges::stable_sort(inputs, {}, time_of);
  Fleet fleet{.platforms = {PlatformLog("p")}};
  for (const Input& input : inputs) fleet.platforms[0].add(input);
  fleet.platforms[0].finish();
  return fleet;
}

Inspection on_day(int day, Finding finding) {
  return {kFirstReading + day * kDay, "1", finding};
}

TEST(PlatformLog, PlaysHeldReadingsAsHeld) {
  PlatformLog log("p");
  for (int hour = 0; hour < 3; ++hour) {
    log.add(Reading{.time = kFirstReading + hour * kHour, .zra = {{"1", 2}}, .held = hour == 1});
  }
  log.finish();
  std::vector<bool> held;
  log.play([&held](const Input& input) { held.push_back(std::get<Reading>(input).held); });
  EXPECT_EQ(held, (std::vector<bool>{false, true, false}));
}

TEST(PlatformLog, ASummaryNamesOnlyThePanelsWithAGalvanicCurrent) {
  const Time end = kFirstReading + kDay;
  PlatformLog log("p");
  log.add(Summary{.time = kFirstReading,
                  .until = end + kDay,
                  .observations = {{end, "", Climate{kFirstReading, end}},
                                   {end, "1", Exposure{.from = kFirstReading, .to = end}},
                                   {end, "2", FreeCorrosion{kFirstReading, end}}}});
  log.finish();
  EXPECT_THAT(log.panels(), ::testing::ElementsAre("1"));
}

TEST(LifeRecord, ARecoatingKeepsTheOldLifeAsHistory) {
  Fleet fleet = with_inputs(
      {on_day(5, Finding::sound), on_day(9, Finding::blistered), on_day(10, Finding::recoated)});
  fleet.failure_times[{"p", "1"}] = kFirstReading + 30 * kDay;
  const auto setup = patina::Setup::built_in(Profile::chamber);
  const std::vector<LifeRecord> lives = record_lives(fleet, setup);
  ASSERT_EQ(lives.size(), 4U);

  const Outcome old = outcome_of(lives[0], setup.settings.coating);
  EXPECT_EQ(old.source, Outcome::Source::inspections);
  EXPECT_EQ(to_life(lives[0], old).sound_until, 5);
  EXPECT_EQ(to_life(lives[0], old).failed_by, 9);

  const Outcome renewed = outcome_of(lives[1], setup.settings.coating);
  EXPECT_EQ(renewed.source, Outcome::Source::panels_file);
  EXPECT_EQ(to_life(lives[1], renewed).failed_by, 20);
  // The two lives share out what the neighbouring panel saw in one.
  const auto wet_h = [&](std::size_t i) {
    return to_life(lives[i], old).path.back()[lifetime::wetness].amount;
  };
  EXPECT_NEAR(wet_h(0) + wet_h(1), wet_h(2), 1e-6);
}

TEST(LifeRecord, BlistersSeenBeforeTheDetectorNoticesAreRecent) {
  const auto setup = patina::Setup::built_in(Profile::chamber);
  const auto lives = record_lives(with_inputs({on_day(14, Finding::blistered)}), setup);
  const auto life = to_life(lives[0], outcome_of(lives[0], setup.settings.coating));
  EXPECT_GT(life.sound_until, 7);
  EXPECT_EQ(life.failed_by, 14);
}

TEST(LifeRecord, AGapIsNeitherExposureNorALull) {
  const Fleet fleet = with_inputs({}, [](Time time) {
    return time <= kFirstReading + 5 * kDay || time >= kFirstReading + 15 * kDay;
  });
  const std::vector<LifeRecord> lives =
      record_lives(fleet, patina::Setup::built_in(Profile::chamber));
  const std::vector<Outcome> outcomes = {{.sound_until = kFirstReading + 20 * kDay}};
  const lifetime::Life life = to_life(lives[0], outcomes[0]);
  EXPECT_NEAR(life.at(10)[lifetime::charge].days, 5, 1e-9);
  EXPECT_NEAR(life.at(20)[lifetime::charge].days, 10, 1e-9);

  const auto fitted = fit_process(EventType::corrosion, std::span(lives).first(1), outcomes);
  EXPECT_NEAR(fitted.process.parameters.mu / (1 - fitted.process.branching_ratio()),
              static_cast<double>(fitted.events) / 10, 0.3);
}

TEST(Calibrate, LabelsFromTheDetectorGiveNearlyTheSameModel) {
  test::SimulatedFleet simulated(coarse_chamber(), 8);
  auto& [fleet, setup] = simulated;
  const Calibration told =
      calibrate(fleet, record_lives(fleet, setup), setup, {.search_events = false});
  fleet.failure_times.clear();
  const Calibration untold =
      calibrate(fleet, record_lives(fleet, setup), setup, {.search_events = false});
  ASSERT_TRUE(told.usable && untold.usable);
  EXPECT_EQ(std::ranges::count(untold.outcomes, Outcome::Source::detector, &Outcome::source), 24);
  EXPECT_NEAR(untold.setup.model.lifetime.fallback.location,
              told.setup.model.lifetime.fallback.location, 0.1);
  EXPECT_GT(lifetime::clock_shares(told.lifetime.model)[lifetime::conductance], 0.5);
  EXPECT_GT(lifetime::clock_shares(untold.lifetime.model)[lifetime::conductance], 0.5);
}

TEST(Calibrate, SummariesStandInForReadings) {
  const Fleet whole = with_inputs({});
  const auto setup = patina::Setup::built_in(Profile::chamber);
  Summary summary{kFirstReading, kFirstReading + 40 * kDay};
  Observer observer;
  whole.platforms[0].play([&](const Input& input) {
    if (time_of(input) >= summary.until) return;
    observer.add(setup.settings.extraction, setup.settings.forecast.max_gap, input,
                 summary.observations);
  });
  const Time kept_from =
      summary.until - kHour -
      extraction_memory(setup.settings.extraction, setup.settings.forecast.max_gap);
  const Fleet thinned = with_inputs({summary}, [&](Time time) { return time >= kept_from; });

  const Calibration expected =
      calibrate(whole, record_lives(whole, setup), setup, {.search_events = false});
  const Calibration actual = calibrate(thinned, record_lives(thinned, setup), setup);
  ASSERT_TRUE(expected.usable && actual.usable) << expected.reason;
  EXPECT_EQ(actual.setup.model.lifetime.fallback.location,
            expected.setup.model.lifetime.fallback.location);
  EXPECT_EQ(actual.setup.model.lifetime.paces[lifetime::charge].rate,
            expected.setup.model.lifetime.paces[lifetime::charge].rate);
  EXPECT_THAT(actual.events.choices[0].reason, testing::HasSubstr("retention"));
}

TEST(Calibrate, OneFailureFitsWithAWarningAndNoneDoesNot) {
  Fleet fleet = with_inputs({});
  const auto setup = patina::Setup::built_in(Profile::chamber);
  fleet.failure_times = {{{"p", "1"}, {}}, {{"p", "2"}, {}}, {{"p", "3"}, kFirstReading - kDay}};
  const Calibration none = calibrate(fleet, record_lives(fleet, setup), setup);
  EXPECT_FALSE(none.usable);
  EXPECT_THAT(none.reason, testing::StartsWith("too little data"));
  EXPECT_EQ(none.warnings,
            std::vector<std::string>{"p/3 is left out: it failed before its log began"});

  fleet.failure_times[{"p", "3"}] = kFirstReading + 30 * kDay;
  const Calibration one = calibrate(fleet, record_lives(fleet, setup), setup);
  ASSERT_TRUE(one.usable);
  EXPECT_EQ(one.setup.model.evidence.failures, 1);
  EXPECT_THAT(one.warnings.at(0), testing::StartsWith("little data: with 1 failure on 1 platform"));
}

}  // namespace
}  // namespace patina
