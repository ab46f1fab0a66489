#include <gmock/gmock.h>

#include "core/base/error.h"
#include "tests/core/engine/extraction/support.h"
#include "tools/simulator/simulated_platform.h"

namespace patina::test {
namespace {

// From kMidnight on, wet and salty throughout.
std::vector<Reading> hourly(const std::vector<double>& currents) {
  std::vector<Reading> readings;
  readings.reserve(currents.size());
  for (const double current : currents) {
    readings.push_back({kMidnight + std::ssize(readings) * kHour, 90, 20, 100, {{"1", current}}});
  }
  return readings;
}

std::vector<Reading> chamber_readings(Duration length, Duration interval) {
  simulator::SimulatedPlatform platform(
      {.panels = 2, .length = length, .interval = interval, .noise_scale = 0}, 0);
  std::vector<Reading> readings;
  while (const Reading* reading = platform.next()) readings.push_back(*reading);
  return readings;
}

TEST(Extractor, ConfirmsTheFirstOfEqualPeaksARadiusLater) {
  const auto out = extract(hourly({0, 0, 0, 0, 0, -2, 2, 1, 1, 0}));
  const Time peak = kMidnight + 5 * kHour;
  const Time wet = kMidnight + 3 * kHour;  // Two hours is not yet more than two hours.
  EXPECT_THAT(out, testing::ElementsAre(
                       Observation{wet, "1", Event{wet, EventType::environment, 1}},
                       Observation{peak + 3 * kHour, "1", Event{peak, EventType::corrosion, 2}},
                       Observation{peak + 3 * kHour, "1", Event{peak, EventType::hybrid, 2}}));
}

TEST(Extractor, CountsCurrentAtTheFloorAsZero) {
  Extractor extractor;
  const auto out = feed(extractor, hourly({0, 0.005, -0.01, 0, 0, 0, 0}));
  EXPECT_TRUE(events_of(out, EventType::corrosion).empty());
  EXPECT_EQ(extractor.open_exposure("1")->charge_c, 0);
}

TEST(Extractor, SlicesExposureAtMidnight) {
  const auto slices = all_of<Exposure>(extract(hourly(std::vector<double>(50, 2))));
  ASSERT_EQ(slices.size(), 2);
  EXPECT_EQ(slices[1], (Exposure{kMidnight + kDay, kMidnight + 2 * kDay, 24, 48 * 3600e-6, 24, 24,
                                 24, 2400, 20}));
}

TEST(Extractor, AGapLiesBetweenSlicesAndRestartsEveryWindow) {
  auto readings = hourly({0, 0, 0, 0, 5, 1, 1, 1, 1, 1});
  for (std::size_t i = 6; i < readings.size(); ++i) readings[i].time += kMaxGap;
  Extractor extractor;
  const auto out = feed(extractor, readings);

  EXPECT_TRUE(events_of(out, EventType::corrosion).empty()) << "the peak was never confirmed";
  EXPECT_EQ(events_of(out, EventType::environment).size(), 2);
  EXPECT_EQ(all_of<Exposure>(out).at(0).to, readings[5].time);
  EXPECT_EQ(extractor.open_exposure("1")->from, readings[6].time);
  EXPECT_EQ(extractor.open_exposure("1")->rh_h, 3);
}

TEST(Extractor, ClosesASliceOnRequest) {
  Extractor extractor;
  EXPECT_FALSE(extractor.open_exposure("1"));
  feed(extractor, hourly({1, 1, 1}));
  const Exposure open = extractor.open_exposure("1").value();

  std::vector<Observation> out;
  const Time now = kMidnight + 150 * kMinute;
  for (const char* panel : {"1", "1", "unknown"}) extractor.close_exposure(panel, now, out);
  EXPECT_THAT(out, testing::ElementsAre(Observation{now, "1", open}));
  EXPECT_EQ(extractor.open_exposure("1"), (Exposure{open.to, open.to}));
}

TEST(Extractor, NeedsNoChannelButTheCurrent) {
  auto readings = chamber_readings(4 * kDay, 5 * kMinute);
  const auto full = extract(readings);
  for (Reading& reading : readings) reading = {.time = reading.time, .zra = reading.zra};
  const auto bare = extract(readings);

  EXPECT_EQ(all_of<Event>(bare), events_of(full, EventType::corrosion));
  EXPECT_EQ(all_of<Tail>(bare), all_of<Tail>(full));
  const Exposure slice = all_of<Exposure>(bare).at(1);
  EXPECT_EQ(slice.charge_c, all_of<Exposure>(full).at(1).charge_c);
  EXPECT_EQ(slice.rh_h + slice.conductance_h, 0);
  EXPECT_FALSE(slice.temperature_c);
}

TEST(Extractor, ChannelsInSeparateReadingsGiveTheSameEvents) {
  const auto readings = chamber_readings(10 * kDay, 5 * kMinute);
  std::vector<Reading> apart;
  for (const Reading& reading : readings) {
    apart.push_back({.time = reading.time - 9 * kSecond, .conductance = reading.conductance});
    apart.push_back({.time = reading.time - 4 * kSecond, .rh = reading.rh});
    apart.push_back({.time = reading.time, .zra = {reading.zra[0]}});
    apart.push_back({.time = reading.time + 70 * kSecond, .zra = {reading.zra[1]}});
  }
  const auto expected = extract(readings);
  const auto out = extract(apart);

  EXPECT_EQ(events_of(out, EventType::corrosion), events_of(expected, EventType::corrosion));
  EXPECT_EQ(events_of(out, EventType::hybrid), events_of(expected, EventType::hybrid));
  for (const EventType type : {EventType::corrosion, EventType::environment, EventType::hybrid}) {
    EXPECT_GE(events_of(out, type, "2").size(), 3);
    EXPECT_EQ(events_of(out, type, "2").size(), events_of(expected, type, "2").size());
  }
  EXPECT_NEAR(all_of<Exposure>(out).at(3).wet_h, all_of<Exposure>(expected).at(3).wet_h, 1e-9);
}

TEST(Extractor, ASilentPanelGathersNothing) {
  auto readings = hourly(std::vector<double>(40, 1));
  for (std::size_t i = 2; i < readings.size(); ++i) readings[i].zra.clear();
  readings[20].rh = 10;
  const auto out = extract(readings);
  EXPECT_EQ(events_of(out, EventType::environment).size(), 1) << "the second came after max_gap";
  EXPECT_EQ(all_of<Exposure>(out).at(0).to, readings[1].time);
}

TEST(Extractor, StaysSmallAndRightAtOneReadingASecond) {
  const auto slow = chamber_readings(3 * kDay, 5 * kMinute);
  simulator::SimulatedPlatform platform(
      {.panels = 1, .length = 3 * kDay, .interval = kSecond, .noise_scale = 0}, 0);
  Extractor extractor;
  std::vector<Observation> out;
  while (const Reading* reading = platform.next()) extractor.add({}, kMaxGap, *reading, out);

  EXPECT_LT(snapshot_of(extractor).size(), 30'000);
  const auto expected = extract(slow);
  EXPECT_NEAR(all_of<Exposure>(out).at(1).charge_c / all_of<Exposure>(expected).at(1).charge_c, 1,
              0.01);
  EXPECT_NEAR(all_of<Tail>(out).at(1).tau_h / all_of<Tail>(expected).at(1).tau_h, 1, 0.05);
  EXPECT_EQ(events_of(out, EventType::corrosion).size(),
            events_of(expected, EventType::corrosion).size());
}

TEST(ExtractionSettings, KeysReachTheDefinitionsAndBoundTheMemory) {
  ExtractionSettings settings;
  Keys keys;
  declare_keys(keys, settings);
  keys.set({"events.hybrid.rh_held", "90m"});
  EXPECT_EQ(settings.hybrid.rh.held, 90 * kMinute);
  EXPECT_NO_THROW(validate(settings));
  keys.set({"events.corrosion.window", "365d"});
  EXPECT_THROW(validate(settings), Error);
}

}  // namespace
}  // namespace patina::test
