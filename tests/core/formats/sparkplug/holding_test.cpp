// Values that are reported by exception.

#include <cmath>
#include <memory>

#include <gmock/gmock.h>

#include "core/engine/platform.h"
#include "core/engine/setup.h"
#include "tests/core/formats/sparkplug/source_fixture.h"

namespace patina::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

TEST_F(SparkplugIn, AnUnchangedValueIsRepeatedAtTheDevicesOwnInterval) {
  begin();
  send(plc.data(15, {by_alias(kRh, 51)}));
  send(plc.data(60, {by_alias(kZra, 3)}));
  EXPECT_EQ(zra(), (Series{{0, 2}, {15, 2}, {30, 2}, {45, 2}, {60, 3}}));
  EXPECT_EQ(rh(), (Series{{0, 50}, {15, 51}, {30, 51}, {45, 51}, {60, 51}}));
  EXPECT_THAT(rejects, IsEmpty());
  EXPECT_EQ(presence["dock"], Presence::State::holding);
}

TEST_F(SparkplugIn, DevicesThatSendEveryValueGainNoReadings) {
  begin();
  send(plc.birth(0, 60, 1, "pier"));
  for (const double minute : {30.0, 32.0, 89.5}) {
    for (const char* device : {"dock", "pier"})
      send(plc.data(minute, {by_alias(kRh, 50), by_alias(kZra, 2)}, device));
  }
  for (const char* device : {"dock", "pier"}) {
    ASSERT_EQ(inputs[device].size(), 4U);
    for (const Input& input : inputs[device]) EXPECT_FALSE(std::get<Reading>(input).held);
  }
}

TEST_F(SparkplugIn, ADayOfSilenceIsMeasuredTime) {
  begin();
  send(plc.data(24 * 60, {by_alias(kZra, 0)}));
  Platform platform("dock", std::make_shared<patina::Setup>());
  double coulombs = 0;
  platform.watch([&coulombs](const Observation& one) {
    if (const auto* slice = std::get_if<Exposure>(&one.what)) coulombs += slice->charge_c;
  });
  for (const Input& input : reconciled()) platform.add(input);
  platform.settle();
  // 2 µA for a day, less half of the last five minutes, in which the step lies.
  EXPECT_NEAR(coulombs, 2e-6 * (86'400 - 150), 1e-9);
}

TEST_F(SparkplugIn, AnyMessageOfTheNodeShowsThatADeviceHasNotChanged) {
  begin();
  send(plc.data(30, {by_alias(kRh, 51)}));
  send(plc.data(110, {by_name("Uptime", 1)}, ""));
  EXPECT_EQ(zra(), (Series{{0, 2}, {30, 2}, {60, 2}, {90, 2}}));
}

TEST_F(SparkplugIn, AValueInAMessageOfItsOwnReplacesTheOneHeldForThatTime) {
  begin();
  send(plc.data(10, {by_alias(kRh, 51)}));
  send(plc.data(10, {by_alias(kZra, 1)}));
  EXPECT_EQ(zra(), (Series{{0, 2}, {10, 1}}));
}

TEST_F(SparkplugIn, MetricsKeepTheirOwnTimes) {
  begin();
  Plc::Metrics batch = {by_alias(kZra, 4), by_alias(kZra, 3), by_alias(kRh, 70)};
  batch[0].time = batch[2].time = plc.at(20);
  batch[1].time = plc.at(10);
  send(plc.data(500, batch));
  EXPECT_EQ(zra(), (Series{{0, 2}, {10, 3}, {20, 4}}));
  EXPECT_EQ(rh(), (Series{{0, 50}, {10, 50}, {20, 70}}));
}

TEST_F(SparkplugIn, ABirthsLongUnchangedValueIsDatedWithItsOthersButAMeasurementIsNot) {
  Plc::Metrics birth = {by_name("Air/RH", 50), by_name("ZRA/1", 2), by_name("Probe/Loss", 7)};
  birth[1].time = birth[2].time = plc.at(-100'000);
  send(plc.next(Plc::Type::birth, "dock", 0, birth));
  send(plc.data(10, {by_name("Air/RH", 51)}));
  EXPECT_EQ(zra(), (Series{{0, 2}, {10, 2}}));
  EXPECT_EQ(reconciled().front(), Input(MetalLoss{plc.at(-100'000), "left", 7}));
  EXPECT_EQ(reconciled().size(), 3U);
}

TEST_F(SparkplugIn, HistoryIsStoredButDoesNotReplaceTheHeldValue) {
  begin();
  sparkplug::Metric old = by_alias(kZra, 9);
  old.time = plc.at(-60);
  old.historical = true;
  send(plc.data(5, {old}));
  send(plc.data(10, {by_alias(kRh, 51)}));
  EXPECT_EQ(zra(), (Series{{-60, 9}, {0, 2}, {10, 2}}));
}

TEST_F(SparkplugIn, NullTransientAndBadValuesEndTheHold) {
  sparkplug::Metric transient = by_alias(kZra, 5);
  transient.transient = true;
  for (const sparkplug::Metric& ending :
       {sparkplug::Metric{.alias = kZra}, transient, by_alias(kZra, -9999), by_alias(kZra, NAN)}) {
    inputs.clear();
    begin();
    send(plc.data(10, {ending}));
    send(plc.data(30, {by_alias(kRh, 51)}));
    EXPECT_EQ(zra(), (Series{{0, 2}}));
    EXPECT_EQ(rh(), (Series{{0, 50}, {10, 50}, {20, 50}, {30, 51}}));
  }
  EXPECT_THAT(rejects, ElementsAre(HasSubstr("zra.left: -9999"), HasSubstr("zra.left")));
}

TEST_F(SparkplugIn, NothingIsHeldAcrossASequenceGap) {
  begin();
  ++plc.seq;
  send(plc.data(600, {by_alias(kRh, 51)}));
  send(plc.data(620, {by_alias(kRh, 52)}));
  EXPECT_EQ(zra(), (Series{{0, 2}}));
  EXPECT_EQ(rh(), (Series{{0, 50}, {600, 51}, {620, 52}}));
  EXPECT_THAT(rejects, ElementsAre(HasSubstr("seq: 3 follows 1, so messages were lost")));
}

TEST_F(SparkplugIn, TheSequenceWrapsAndMayRepeat) {
  begin();
  for (int step = 1; step <= 600; ++step) {
    const sparkplug::Outgoing message = plc.data(5 * step, {by_alias(kRh, 50 + step % 7)});
    send(message);
    if (step % 50 == 0) send(message);
  }
  EXPECT_THAT(rejects, IsEmpty());
  EXPECT_EQ(zra().size(), 601U);
}

TEST_F(SparkplugIn, NothingIsHeldFromADeathToTheNextBirth) {
  begin();
  send(plc.data(10, {by_alias(kRh, 51)}));
  send(plc.next(Plc::Type::death, "dock", 30, {}));
  send(plc.birth(600, 50, 3));
  send(plc.node_death());
  send(plc.node_birth(1200));
  send(plc.birth(1200, 50, 4));
  EXPECT_EQ(zra(), (Series{{0, 2}, {10, 2}, {20, 2}, {600, 3}, {1200, 4}}));
}

TEST_F(SparkplugIn, ValuesHoldUpToARebirthOnlyWithinOneConnection) {
  begin();
  send(plc.data(30, {by_alias(kRh, 51)}));
  send(plc.node_birth(90));
  send(plc.birth(90, 50, 3));
  send(plc.node_birth(900, 1));
  send(plc.birth(900, 50, 4));
  EXPECT_EQ(zra(), (Series{{0, 2}, {30, 2}, {60, 2}, {90, 3}, {900, 4}}));
}

TEST_F(SparkplugIn, NothingIsHeldForTheTimeThatPatinaWasNotListening) {
  arrival = listening_since = plc.at(30);
  begin();
  send(plc.data(30, {by_alias(kRh, 51)}));
  restart();
  listening_since = plc.at(1000);
  arrival = plc.at(1080);
  send(plc.data(1080, {by_alias(kRh, 52)}));
  EXPECT_EQ(zra(), (Series{{0, 2}, {30, 2}, {1020, 2}, {1050, 2}, {1080, 2}}));
}

TEST_F(SparkplugIn, AClockThatJumpsIsNotFilledIn) {
  arrival = plc.at(20);
  begin();
  send(plc.data(10, {by_alias(kRh, 51)}));
  send(plc.data(3 * 1440, {by_alias(kRh, 52)}));
  send(plc.data(20, {by_alias(kRh, 53)}));
  arrival.reset();
  send(plc.data(40, {by_alias(kRh, 54)}));
  send(plc.data(400 * 1440, {by_alias(kRh, 55)}));
  EXPECT_EQ(zra(), (Series{{0, 2}, {10, 2}, {30, 2}, {40, 2}, {3 * 1440, 2}, {400 * 1440, 2}}));
}

TEST_F(SparkplugIn, AHeldCurrentIsNotTakenForAStuckOne) {
  begin();
  for (int step = 1; step < 400; ++step) {
    Plc::Metrics changes = {by_alias(kRh, 70 + 20 * std::sin(step / 20.0))};
    if (step < 300) changes.push_back(by_alias(kZra, 2 + std::sin(step / 20.0)));
    send(plc.data(5 * step, changes));
  }
  const auto faults = [this](bool marked_as_held) {
    Platform platform("dock", std::make_shared<patina::Setup>());
    for (Input& input : reconciled()) {
      std::get<Reading>(input).held &= marked_as_held;
      platform.add(input);
    }
    platform.settle();
    return platform.status().faults;
  };
  EXPECT_THAT(faults(true), IsEmpty());
  EXPECT_THAT(faults(false), ElementsAre(HasSubstr("stuck")));

  // Days without a change are still worth a word, since a frozen input looks the same.
  send(plc.data(5 * 1440, {by_alias(kRh, 60)}));
  EXPECT_THAT(faults(true), ElementsAre(HasSubstr("panel left has been stuck")));
}

TEST(HeldReadings, GiveWayToReportedOnesInAnyOrderAndNumber) {
  const Time time = *parse_time("2025-03-03");
  const Reading held{.time = time, .rh = 90, .zra = {{"1", 5}, {"2", 6}}, .held = true};
  const Reading reported{.time = time, .rh = 40, .zra = {{"2", 1}}};
  const Reading merged{.time = time, .rh = 40, .zra = {{"1", 5}, {"2", 1}}, .held = true};
  for (const int copies : {1, 1000}) {
    for (const auto& order : {std::vector{held, reported}, std::vector{reported, held}}) {
      Reconciler reconciler;
      std::vector<Input> out;
      const InputSink keep = [&out](const Input& input) { out.push_back(input); };
      for (int copy = 0; copy < copies; ++copy) {
        for (const Reading& reading : order) reconciler.add(reading, keep);
      }
      reconciler.finish(keep);
      EXPECT_THAT(out, ElementsAre(Input(merged)));
      EXPECT_EQ(reconciler.conflicts(), 0U);
    }
  }
}

}  // namespace
}  // namespace patina::test
