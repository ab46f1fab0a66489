// Wrong clocks, wrong entries and broken sensors, and how a person puts them right.

#include <filesystem>

#include <gmock/gmock.h>

#include "core/runtime/clock.h"
#include "tests/daemon/support/gateway.h"

namespace patina::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class Mistake : public GatewayTest {
 protected:
  Record deliver(const Input& input) { return client->deliver("dock", std::span(&input, 1)); }

  void correct(std::vector<std::string> command) const {
    command.insert(command.end(), {"--db", daemon.db(), "--platform", "dock"});
    const Finished finished = run_patina(command);
    ASSERT_EQ(finished.status, 0) << finished.err;
  }

  std::vector<std::string> audited(const std::string& section, const std::string& field) const {
    std::vector<std::string> texts;
    for (const Record& record : audit(daemon.db(), section)) {
      texts.push_back(record.get<std::string>(field).value_or(""));
    }
    return texts;
  }

  bool status_counts(const std::string& field, double count) const {
    return says(kDockStatus, [&](const Record& now) { return now.get<double>(field) == count; });
  }

  bool status_mentions(const std::string& text) const {
    return eventually(
        [&] { return client->last(kDockStatus).value_or("").find(text) != text.npos; });
  }
};

TEST_F(Mistake, ReadingsFrom1970AndNextYearAreSetAsideUntilAdmitted) {
  std::vector<Input> readings = wet_dry_cycles(0, 100);
  const Input ancient = Reading{.time = Time(kHour), .zra = {{"1", 5}}};
  daemon.start();
  deliver(ancient);
  deliver(Reading{.time = wall_clock() + 365 * kDay, .zra = {{"1", 5}}});
  client->deliver("dock", readings);
  EXPECT_EQ(deliver(ancient).get<double>("repeated"), 1);
  expect_forecasts_of(readings);
  EXPECT_TRUE(status_counts("set_aside", 2));
  EXPECT_THAT(audited("withheld", "reason"),
              ElementsAre(HasSubstr("before clock.earliest"), HasSubstr("in the future")));

  correct({"admit", "--until", "1971-01-01", "--note", "it really was"});
  EXPECT_TRUE(status_counts("set_aside", 1));
  readings.insert(readings.begin(), ancient);
  EXPECT_EQ(stored_inputs(daemon.db()), readings);
  EXPECT_THAT(audited("correction", "note"), ElementsAre("it really was"));
}

TEST_F(Mistake, AReadingTwoHoursAheadDoesNotShutOutThoseAfterIt) {
  const Time now = wall_clock();
  std::vector<Input> readings;
  daemon.start();
  for (const int minutes : {-60, 120, -50, -40, -30}) {
    readings.emplace_back(Reading{.time = now + minutes * kMinute, .zra = {{"1", minutes + 61.0}}});
    EXPECT_EQ(deliver(readings.back()).get<double>("stored"), 1);
    expect_forecasts_of(readings);
  }
}

TEST_F(Mistake, AGatewayWhoseClockIsUnsetJudgesNoTime) {
  const std::string flag = daemon.folder.write("unset", "");
  daemon.environment = {"LD_PRELOAD=" UNSET_CLOCK, "UNSET_CLOCK_WHILE=" + flag,
                        with_asan_option("verify_asan_link_order=0")};
  daemon.start();
  ASSERT_THAT(daemon.log(), testing::StartsWith("197"));
  const std::vector<Input> readings = wet_dry_cycles(0, 100);
  client->deliver("dock", readings);
  client->deliver(kDockReadings, R"({"id": "untimed", "zra": {"1": 9}})", "untimed");
  expect_forecasts_of(readings);
  EXPECT_THAT(audited("withheld", "reason"), ElementsAre(HasSubstr("clock was unset")));
  EXPECT_EQ(client->last_record(kDockStatus).get<bool>("stale"), false);

  std::filesystem::remove(flag);
  EXPECT_TRUE(says(kDockStatus, [](const Record& now) { return now.get<bool>("stale") == true; }));
  EXPECT_EQ(client->forecasts(), replay(readings));
}

TEST_F(Mistake, TwoValuesForOneTimeAreBothKeptWhicheverCameFirst) {
  std::vector<Input> readings = wet_dry_cycles(0, 50);
  const Input conflicting = Reading{.time = time_of(readings[8]), .zra = {{"1", 7}}};
  daemon.start();
  deliver(conflicting);
  client->deliver("dock", readings);
  client->deliver("quay", readings);
  client->deliver("quay", std::span(&conflicting, 1));

  readings.push_back(conflicting);
  const std::vector<std::string> expected = replay(readings);
  ASSERT_NE(expected, replay(wet_dry_cycles(0, 50)));
  const auto charge_of = [&](const std::string& platform) {
    const std::string topic = "patina/v1/out/" + platform + "/1/forecast/coating";
    return client->last_record(topic).get<double>("charge_c");
  };
  EXPECT_TRUE(eventually([&] { return std::ranges::includes(client->forecasts(), expected); }));
  EXPECT_TRUE(eventually([&] { return charge_of("quay") == charge_of("dock"); }));
  EXPECT_TRUE(status_counts("conflicts", 1));
  EXPECT_EQ(stored_inputs(daemon.db(), "dock").size(), 51);
  EXPECT_EQ(stored_inputs(daemon.db(), "quay").size(), 51);
}

TEST_F(Mistake, VoidingAWrongRecoatingBringsBackTheOldLife) {
  const std::vector<Input> readings = wet_dry_cycles(0, 200);
  const Input recoating = Inspection{time_of(readings[150]), "1", Finding::recoated};
  std::vector<Input> with_mistake = readings;
  with_mistake.push_back(recoating);
  ASSERT_NE(replay(with_mistake), replay(readings));
  daemon.start();
  client->deliver("dock", readings);
  deliver(recoating);
  expect_forecasts_of(with_mistake);

  correct({"void", "--panel", "1", "--time", format_time(time_of(recoating))});
  expect_forecasts_of(readings);
  EXPECT_EQ(deliver(recoating).get<double>("repeated"), 1) << "a resend must not undo the void";

  correct({"void", "--undo"});
  expect_forecasts_of(with_mistake);
  EXPECT_THAT(audited("correction", "action"), ElementsAre("void", "undo void"));
}

TEST_F(Mistake, VoidingABadDayWhileTheDaemonIsDownRetractsItsEvents) {
  std::vector<Input> readings = wet_dry_cycles(0, 200);
  daemon.start();
  client->deliver("dock", readings);
  expect_events_of(readings);
  EXPECT_EQ(daemon.stop(), 0);

  correct({"void", "--from", "2025-01-02", "--until", "2025-01-02T23:59Z"});
  readings.erase(readings.begin() + 48, readings.begin() + 96);
  daemon.start();
  expect_forecasts_of(readings);
  expect_events_of(readings);
}

TEST_F(Mistake, RetiringAPanelClearsItsRetainedTopicsForGood) {
  set({"mqtt.protobuf=true"});
  const auto topics_of = [&](const std::string& panel) {
    Client latecomer(broker.uri(), "patina/v1/out/dock/" + panel + "/#");
    latecomer.subscribe(kDockStatus);  // Its message comes after those of the first filter.
    eventually([&] { return latecomer.last(kDockStatus).has_value(); });
    return std::ranges::count_if(latecomer.received(), [](const auto& message) {
      return message.retained && message.topic != kDockStatus;
    });
  };
  daemon.start();
  client->deliver("dock", wet_dry_cycles(0, 50));
  deliver(Inspection{*parse_time("2025-01-02"), "1", Finding::blistered});
  ASSERT_TRUE(eventually([&] { return topics_of("1") == 10; }));

  correct({"retire", "--panel", "1"});
  EXPECT_TRUE(eventually([&] { return topics_of("1") == 0; }));
  daemon.kill();
  daemon.start();
  const std::vector<Input> later = wet_dry_cycles(50, 50);
  client->deliver("dock", later);
  EXPECT_TRUE(status_mentions(format_time(time_of(later.back()))));
  EXPECT_EQ(topics_of("1"), 0);
  EXPECT_EQ(topics_of("2"), 8);
}

TEST_F(Mistake, AStuckValueAndALoneSpikeShowButMonthsAtTheFloorDoNot) {
  std::vector<Input> readings = wet_dry_cycles(0, 90 * 48);
  for (Input& input : readings) {
    std::get<Reading>(input).temperature = 21.5;
    std::get<Reading>(input).zra[1].value = 0.005;
  }
  std::get<Reading>(readings[readings.size() - 20]).zra[0].value = 5000;
  daemon.start();
  client->deliver("dock", readings);
  ASSERT_TRUE(status_mentions(format_time(time_of(readings.back()))));
  EXPECT_THAT(*client->last_record(kDockStatus).get<std::vector<std::string>>("faults"),
              ElementsAre(HasSubstr("Temperature has been stuck at 21.5"),
                          HasSubstr("panel 1 had a single spike of 5000")));
}

TEST_F(Mistake, ASilentPlatformIsStaleAndAlarmsUntilItSpeaks) {
  const std::string alarm = "patina/v1/out/dock/alarm/silent";
  set({"alarms.silent_after=1s"});
  daemon.start();
  deliver(Reading{wall_clock(), 50});
  ASSERT_TRUE(
      says(alarm, [](const Record& one) { return one.get<std::string>("kind") == "silent"; }));
  EXPECT_TRUE(status_mentions(R"("stale":true)"));

  deliver(Reading{wall_clock() + kHour, 51});  // Ahead, so that it cannot go stale again.
  EXPECT_TRUE(eventually([&] { return client->last(alarm) == ""; }));
  EXPECT_TRUE(status_mentions(R"("stale":false)"));
}

}  // namespace
}  // namespace patina::test
