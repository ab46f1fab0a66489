// What the broker retains is what the database has, whatever it had before.

#include <filesystem>

#include <gmock/gmock.h>

#include "tests/daemon/support/gateway.h"

namespace patina::test {
namespace {

using testing::HasSubstr;

class Retained : public GatewayTest {
 protected:
  void inspect(const std::string& platform, const std::string& panel, const char* day) {
    const Input input = Inspection{*parse_time(day), panel, Finding::blistered};
    client->deliver(platform, std::span(&input, 1));
    const std::string alarm = fmt::format("patina/v1/out/{}/{}/alarm/coating", platform, panel);
    ASSERT_TRUE(eventually([&] { return client->last(alarm).has_value(); }));
  }
};

TEST_F(Retained, AfterARestoreIsOnlyWhatTheBackupHas) {
  const std::string backup = daemon.folder.path("backup.db");
  const std::string note = "patina/v1/out/dock/note";
  client->publish(note, "from another program", true);
  set({"mqtt.protobuf=true"});
  daemon.start();
  client->deliver("dock", wet_dry_cycles(0, 50));
  inspect("dock", "2", "2025-03-01");
  ASSERT_EQ(run_patina({"backup", "--db", daemon.db(), "-o", backup}).status, 0);
  inspect("dock", "1", "2025-04-01");
  inspect("dock", "new", "2025-04-01");
  inspect("quay", "1", "2025-04-01");
  ASSERT_EQ(daemon.stop(), 0);

  for (const char* suffix : {"-wal", "-shm"}) std::filesystem::remove(daemon.db() + suffix);
  std::filesystem::rename(backup, daemon.db());
  daemon.start();
  for (const char* topic :
       {"dock/1/alarm/coating", "dock/1/alarm/coating/pb", "dock/new/forecast/coating",
        "dock/new/plan", "quay/1/plan/pb", "quay/1/alarm/coating", "quay/status"}) {
    EXPECT_TRUE(eventually([&] {
      return client->last(std::string("patina/v1/out/") + topic) == "";
    })) << topic;
  }
  expect_retained_as_stored();
  for (const char* kept : {"/note", "dock/2/alarm/coating", "dock/1/forecast/coating"}) {
    for (const auto& message : client->received(kept)) EXPECT_NE(message.payload, "") << kept;
  }
}

TEST_F(Retained, OfAnotherGatewayIsLeftAlone) {
  daemon.start();
  inspect("dock", "1", "2025-04-01");
  ASSERT_EQ(daemon.stop(), 0);

  Daemon trial(broker.uri(), {"--set", "gateway.id=trial"});
  trial.start();
  EXPECT_THAT(trial.log(), HasSubstr("such as dock; they are left alone"));
  client->deliver("quay", wet_dry_cycles(0, 1));
  ASSERT_TRUE(eventually([&] { return client->last("patina/v1/out/quay/status").has_value(); }));
  EXPECT_NE(client->last("patina/v1/out/dock/1/alarm/coating"), "");
}

TEST_F(Retained, AlarmsLoseTheDateOfAVoidedInput) {
  set({"growth.limit=10"});
  daemon.start();
  const auto dated = [this](const std::string& kind, const char* day) {
    return says("patina/v1/out/dock/1/alarm/" + kind, [day](const Record& alarm) {
      return alarm.get<std::string>("severity") == "critical" &&
             alarm.get<std::string>("text").value_or("").find(day) != std::string::npos;
    });
  };
  for (const char* day : {"2025-04-01", "2025-05-01"}) {
    inspect("dock", "1", day);
    const Input crack = Growth{*parse_time(day), "1", 12};
    client->deliver("dock", std::span(&crack, 1));
    ASSERT_TRUE(dated("coating", "2025-04-01"));
    ASSERT_TRUE(dated("growth", "2025-04-01"));
  }
  const Finished voided = run_patina({"void", "--db", daemon.db(), "--platform", "dock", "--from",
                                      "2025-03-31", "--until", "2025-04-02"});
  ASSERT_EQ(voided.status, 0) << voided.err;
  EXPECT_TRUE(dated("coating", "2025-05-01"));
  EXPECT_TRUE(dated("growth", "2025-05-01"));
}

}  // namespace
}  // namespace patina::test
