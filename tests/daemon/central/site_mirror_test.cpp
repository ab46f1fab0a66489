#include "daemon/central/site_mirror.h"

#include <gmock/gmock.h>

#include "core/formats/outputs/outputs.h"
#include "core/formats/payloads/encode.h"

namespace patina {
namespace {

constexpr Time kNow = std::chrono::sys_days(std::chrono::year(2026) / 6 / 1);

Plan plan_for(const std::string& platform) {
  return {.platform = platform,
          .panel = "1",
          .as_of = kNow,
          .action = Action::schedule,
          .due = kNow + kDay,
          .kind = Kind::growth,
          .p_failed = 0.125,
          .window = {kNow + kDay, kNow + 2 * kDay},
          .calibrated = true,
          .cost_ratio = 10,
          .why = "It is \"due\".",
          .coating = "epoxy",
          .location = "Süd",
          .asset = "crane"};
}

class Mirror : public testing::Test {
 protected:
  Mirror() { mirror.note_connected(); }

  void send(const std::string& topic, const std::string& payload) {
    mirror.take("sites/north/patina/v1/" + topic, payload);
  }
  void send_plan(const std::string& platform) {
    send("out/" + platform + "/1/plan", to_json(to_record(plan_for(platform))));
  }
  void bring_up() {
    send("gateway/g/status", R"({"online": true, "id": "g"})");
    mirror.take("sites/north/link", "1");
  }
  std::string_view link(Time now = kNow) const { return name_of(mirror.sites(now).at(0).link); }

  SiteMirror mirror{{.prefix = "patina/v1", .silent_after = 6 * kHour, .most_bytes = 50'000}};
};

TEST(Outputs, WhatIsPublishedReadsBackWhole) {
  const Record plan = to_record(plan_for("dock"));
  EXPECT_EQ(to_json(to_record(read_plan(to_json(plan)).value())), to_json(plan));
  Alarm alarm{"dock", "1", "coating", Severity::critical, kNow, "It has failed."};
  alarm.cause = Alarm::Cause::probable_failure;
  alarm.acknowledged = {kNow + kHour, "Ana"};
  EXPECT_EQ(read_alarm(to_json(to_record(alarm))), alarm);
  const PlatformStatus status{"dock", kNow, true, {"It is stuck.", "It had a spike."}, 1, 2, 3};
  EXPECT_EQ(read_platform_status(to_json(to_record(status))), status);
  EXPECT_EQ(read_platform_status(R"({"platform": "dock", "past_faults": 1})"), std::nullopt);
  Forecast forecast{.platform = "dock", .panel = "1", .state = State::warning};
  forecast.details.add("p_undetected", 0.9);
  EXPECT_EQ(name_of(standing_of(read_forecast_state(to_json(to_record(forecast))).value())),
            "probably-failed");
}

TEST(Outputs, AnAlarmOfAnotherReleaseHasTheCauseThatItsFieldsShow) {
  const auto cause_with = [](const std::string& fields) {
    const std::string json = R"({"platform": "dock", "time": "2026-06-01T00:00:00Z", )" + fields;
    return name_of(read_alarm(json + '}').value().cause);
  };
  EXPECT_EQ(cause_with(R"("kind": "silent", "severity": "warning")"), "silence");
  EXPECT_EQ(cause_with(R"("kind": "coating", "severity": "warning")"), "window");
  EXPECT_EQ(cause_with(R"("kind": "coating", "severity": "warning",
                          "text": "It has outlasted what its model expects: inspect it.")"),
            "overdue");
  EXPECT_EQ(cause_with(R"("kind": "coating", "severity": "critical", "cause": "new")"), "failure");
}

TEST_F(Mirror, ASiteIsConnectedOnlyWhileAllSaysSo) {
  send("out/dock/status", to_json(to_record(PlatformStatus{"dock", kNow})));
  EXPECT_EQ(link(), "unknown");
  mirror.take("sites/north/link", "1");
  EXPECT_EQ(link(), "offline");
  bring_up();
  EXPECT_EQ(link(), "connected");
  EXPECT_EQ(link(kNow + 7 * kHour), "silent");
  send("gateway/h/status", R"({"online": false, "id": "h"})");
  EXPECT_EQ(link(), "offline");
  mirror.take("sites/north/link", "0");
  EXPECT_EQ(link(), "cut_off");
  mirror.note_disconnected();
  EXPECT_EQ(link(), "unknown");
  mirror.note_connected();
  EXPECT_EQ(mirror.sites(kNow).size(), 0);
}

TEST_F(Mirror, AMessageThatCannotBeReadMarksItsSiteUntilItIsReplaced) {
  bring_up();
  for (const std::string& payload :
       {std::string("{"), std::string("[]"), std::string(R"({"platform": 7})"),
        std::string(100'000, '['), to_json(to_record(plan_for("another")))}) {
    send("out/dock/1/plan", payload);
    EXPECT_EQ(link(), "incomplete") << payload.substr(0, 40);
    send_plan("dock");
    EXPECT_EQ(link(), "connected");
  }
  send("out/dock/1/plan/pb", "\x08\x01");
  send("out/dock/1/forecast/coating/pb", "\x08\x01");
  EXPECT_EQ(link(), "connected");
}

TEST_F(Mirror, MemoryIsBoundedAndClearedTopicsGiveItBack) {
  bring_up();
  for (int round = 0; round < 2; ++round) {
    for (int i = 0; i < 80; ++i) send_plan(std::to_string(i));
    EXPECT_THAT(mirror.sites(kNow).at(0).fleet.size(),
                testing::AllOf(testing::Gt(20), testing::Lt(80)));
    EXPECT_EQ(link(), "incomplete");
    for (int i = 0; i < 80; ++i) send(fmt::format("out/{}/1/plan", i), "");
    EXPECT_EQ(mirror.sites(kNow).at(0).fleet.size(), 0);
    EXPECT_EQ(link(), "connected");
  }
  for (int i = 0; i < 1500; ++i) mirror.take(fmt::format("sites/s{}/link", i), "1");
  EXPECT_EQ(mirror.sites(kNow).size(), 1000);
  EXPECT_THAT(mirror.problems(), testing::ElementsAre("Only 1000 sites are shown."));
}

TEST_F(Mirror, GatewaysOnTheBrokerItselfNeedNoLink) {
  mirror.take("patina/v1/gateway/g/status", R"({"online": true, "id": "g"})");
  mirror.take("patina/v1/out/dock/1/plan", to_json(to_record(plan_for("dock"))));
  EXPECT_EQ(link(), "connected");
  EXPECT_EQ(mirror.sites(kNow).at(0).fleet.at(0)->plans.at(0).location, "Süd");
}

}  // namespace
}  // namespace patina
