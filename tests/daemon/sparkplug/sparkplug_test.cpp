// Sparkplug in and out, through a real broker.

#include <gmock/gmock.h>

#include "core/base/files.h"
#include "core/runtime/clock.h"
#include "tests/core/formats/sparkplug/plc.h"
#include "tests/daemon/support/gateway.h"

namespace patina::test {
namespace {

using testing::ElementsAre;

class Sparkplug : public GatewayTest {
 protected:
  // `more` goes on from the last source of the example.
  std::string configure(const std::string& more = "") {
    std::string path = daemon.folder.write(
        "patina.toml", read_file(source_path("deploy/sources/sparkplug.toml")) + more);
    daemon.arguments = {"--config", path};
    return path;
  }
  void send(const sparkplug::Outgoing& message) { client->publish(message.topic, message.payload); }
  bool becomes_stale(bool stale, const std::string& platform = "dock") const {
    return says("patina/v1/out/" + platform + "/status",
                [stale](const Record& status) { return status.get<bool>("stale") == stale; });
  }

  Plc plc;
};

TEST_F(Sparkplug, AliasesAndHeldValuesSurviveACrashAndACaptureReplaysAlike) {
  const std::string config = configure();
  const Process capture({"mosquitto_sub", "-h", "127.0.0.1", "-p", std::to_string(broker.port()),
                         "-t", "spBv1.0/quay/#", "-F", "%U %t %x"});
  ASSERT_TRUE(eventually([&] {
    client->publish("spBv1.0/quay/NCMD/nobody", sparkplug::rebirth_request(plc.start));
    return !capture.out().empty();
  }));
  daemon.start();
  send(plc.node_birth(0));
  send(plc.birth(0, 50, 2));
  for (int step = 1; step <= 40; ++step) {
    if (step == 20) {
      catch_up();
      daemon.kill();
      daemon.start();
    }
    // The current is reported only every 20 hours, which is longer than max_gap.
    send(plc.data(60 * step, {step % 20 == 0 ? by_alias(kZra, step) : by_alias(kRh, 50 + step)}));
  }
  const sparkplug::Outgoing death = plc.node_death();
  send(death);
  ASSERT_TRUE(eventually([&] { return capture.out().ends_with(capture_line(death)); }));
  catch_up();

  const std::string file = daemon.folder.write("capture.txt", capture.out());
  const std::string exported = run_patina({"export", "--db", daemon.db(), "--all"}).out;
  const auto replayed = forecasts_from({"replay", "--config", config, file});
  ASSERT_FALSE(replayed.empty());
  eventually([&] { return client->forecasts() == replayed; });
  EXPECT_EQ(client->forecasts(), replayed);
  EXPECT_THAT(exported,
              testing::HasSubstr(R"({"time":"2025-03-03T20:00:00Z","rh":69,"held":true})"));
  EXPECT_EQ(forecasts_from({"replay", daemon.folder.write("export.txt", exported)}), replayed);
  EXPECT_EQ(stored_inputs(daemon.db()).size(), 1U + 2 * 40);
  EXPECT_THAT(audit(daemon.db(), "reject"), testing::IsEmpty());
}

TEST_F(Sparkplug, ADeathMakesAPlatformStaleUntilItsBirthEvenThroughARestart) {
  configure();
  plc.start = wall_clock() - kHour;
  daemon.start();
  send(plc.node_birth(0, 4));
  send(plc.birth(0, 50, 2));
  ASSERT_TRUE(becomes_stale(false));
  send(plc.node_death(4));
  ASSERT_TRUE(becomes_stale(true));

  daemon.stop();
  client->publish(kDockStatus, "", true);
  ASSERT_TRUE(says(kDockStatus, [](const Record& status) { return status.fields().empty(); }));
  daemon.start();
  ASSERT_TRUE(becomes_stale(true));
  send(plc.node_birth(10, 5));
  send(plc.birth(10, 50, 2));
  EXPECT_TRUE(becomes_stale(false));
}

TEST_F(Sparkplug, AQuietNodeIsNotStaleUnlessPatinaMayHaveMissedItsDeath) {
  configure();
  plc.start = wall_clock() - 10 * kHour;  // That is longer than alarms.silent_after.
  daemon.start();
  send(plc.node_birth(0));
  send(plc.birth(0, 50, 2));
  ASSERT_TRUE(becomes_stale(false));
  broker.stop();
  broker.start();
  reconnect_client();
  EXPECT_TRUE(becomes_stale(true));
}

TEST_F(Sparkplug, OneRebirthIsAskedForManyUnknownAliases) {
  configure("rebirth = true\n");
  client->subscribe("spBv1.0/quay/NCMD/#");
  daemon.start();
  for (int minute = 0; minute < 5; ++minute) send(plc.data(minute, {by_alias(kRh, 50)}));
  ASSERT_TRUE(eventually([&] { return !client->received("/NCMD/plc").empty(); }));
  catch_up();
  ASSERT_EQ(client->received("/NCMD/plc").size(), 1U);
  EXPECT_TRUE(sparkplug::is_rebirth_request(client->received("/NCMD/plc")[0].payload));
  EXPECT_EQ(audit(daemon.db(), "reject").size(), 5U);
}

TEST_F(Sparkplug, EachConnectionOfTheOutputHasTheNextBdSeqAndNothingFeedsBack) {
  configure("growth.left = '1/forecast/coating/state_code'\n[sparkplug]\ngroup = 'quay'\n");
  client->subscribe("spBv1.0/#");
  const auto bd_seqs = [this](const std::string& type, std::size_t count) {
    const std::string topic = "spBv1.0/quay/" + type + "/test";
    eventually([&] { return client->received(topic).size() >= count; });
    std::vector<std::uint64_t> numbers;
    for (const auto& message : client->received(topic)) {
      numbers.push_back(
          std::get<std::uint64_t>(sparkplug::decode(message.payload, 1000).find("bdSeq")->value));
    }
    return numbers;
  };
  daemon.start();
  client->deliver("dock", wet_dry_cycles(0, 10));
  ASSERT_TRUE(eventually([&] { return !client->received("/DBIRTH/test/dock").empty(); }));
  client->publish("spBv1.0/quay/NCMD/test", sparkplug::rebirth_request(wall_clock()));
  EXPECT_THAT(bd_seqs("NBIRTH", 2), ElementsAre(0, 0));

  // Another client with its id makes the broker end the connection, and so send its will.
  mqtt::Session({.settings = {.broker = broker.uri(), .client_id = "patinad-test-sparkplug"}})
      .poll();
  EXPECT_THAT(bd_seqs("NBIRTH", 3), ElementsAre(0, 0, 1));
  daemon.kill();
  daemon.start();
  EXPECT_THAT(bd_seqs("NBIRTH", 4), ElementsAre(0, 0, 1, 2));
  catch_up();
  EXPECT_EQ(daemon.stop(), 0);
  EXPECT_THAT(bd_seqs("NDEATH", 3), ElementsAre(0, 1, 2));
  EXPECT_EQ(stored_inputs(daemon.db()), wet_dry_cycles(0, 10));
}

TEST_F(Sparkplug, TheOutputKeepsToTheForecastIntervalAndSendsTheNewestInTheEnd) {
  set({"sparkplug.group=yard", "mqtt.forecast_interval=3s"});
  client->subscribe("spBv1.0/yard/#");
  const auto received = [this](const std::string& type) {
    const std::string topic = "/" + type + "/test/dock";
    eventually([&] { return !client->received(topic).empty(); });
    return sparkplug::decode(client->received(topic).at(0).payload, 1 << 20);
  };
  daemon.start();
  client->deliver("dock", wet_dry_cycles(0, 2));
  const Time born = *received("DBIRTH").time;
  client->deliver("dock", wet_dry_cycles(2, 1));
  const sparkplug::Payload data = received("DDATA");
  EXPECT_GT(*data.time - born, 2 * kSecond);
  const std::uint64_t newest = time_of(wet_dry_cycles(2, 1)[0]).time_since_epoch().count();
  ASSERT_NE(data.find("status/last_reading"), nullptr);
  EXPECT_EQ(data.find("status/last_reading")->value, sparkplug::Metric::Value(newest));
}

}  // namespace
}  // namespace patina::test
