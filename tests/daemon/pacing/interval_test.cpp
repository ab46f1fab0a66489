// mqtt.forecast_interval in a running daemon.

#include <csignal>

#include <gmock/gmock.h>

#include "tests/daemon/support/gateway.h"

namespace patina::test {
namespace {

constexpr const char* kCoating = "patina/v1/out/dock/1/forecast/coating";

class Interval : public GatewayTest {
 protected:
  void configure(const std::string& interval) {
    daemon.arguments = {
        "--config",
        daemon.folder.write("patina.toml", "[mqtt]\nforecast_interval = '" + interval + "'\n")};
  }

  // Returns once the daemon's forecasts show the reading, whether it has published them or not.
  void send_reading() {
    const std::vector<Input> reading = wet_dry_cycles(sent_++, 1);
    client->deliver("dock", reading);
    newest_ = time_of(reading[0]);
    ASSERT_TRUE(eventually([this] {
      return daemon.get("/api/v1/forecasts").body.find(format_time(newest_)) != std::string::npos;
    }));
  }

  // The first reading is published, and the next two are held back.
  void start_and_hold_back(const std::string& interval = "1h") {
    configure(interval);
    daemon.start();
    for (int i = 0; i < 3; ++i) send_reading();
    catch_up();
  }

  void expect_newest_published() const {
    const std::string newest = format_time(newest_);
    for (const char* topic : {kCoating, "patina/v1/out/dock/1/plan", "patina/v1/out/dock/exposure",
                              "patina/v1/out/dock/status"}) {
      const auto payload = [&] { return client->last(topic).value_or(""); };
      eventually([&] { return payload().find(newest) != std::string::npos; });
      EXPECT_THAT(payload(), testing::HasSubstr(newest)) << topic;
    }
  }

 private:
  int sent_ = 0;
  Time newest_;
};

TEST_F(Interval, HoldsBackAllButAChangeOfState) {
  start_and_hold_back();
  for (const char* topic :
       {"/1/forecast/coating", "/1/plan", "/dock/exposure", "/1/exposure", "/dock/status"}) {
    EXPECT_EQ(client->received(topic).size(), 1) << topic;
  }
  const Time later = time_of(wet_dry_cycles(3, 1)[0]);
  client->deliver("dock", std::vector<Input>{Inspection{later, "1", Finding::blistered}});
  EXPECT_TRUE(
      says(kCoating, [](const Record& it) { return it.get<std::string>("state") == "failed"; }));
  EXPECT_TRUE(says("patina/v1/out/dock/1/plan",
                   [](const Record& it) { return it.get<std::string>("action") == "repair"; }));
  EXPECT_EQ(client->received("/2/forecast/coating").size(), 1);
}

TEST_F(Interval, TheNewestGoesOutWhenItsTimeComes) {
  start_and_hold_back("1500ms");
  expect_newest_published();
}

TEST_F(Interval, TheNewestGoesOutOnStopping) {
  start_and_hold_back();
  EXPECT_EQ(daemon.stop(), 0);
  expect_newest_published();
}

TEST_F(Interval, TheNewestGoesOutAfterACrash) {
  start_and_hold_back();
  daemon.kill();
  daemon.start();
  expect_newest_published();
}

TEST_F(Interval, TheNewestGoesOutOnReconnecting) {
  start_and_hold_back();
  broker.kill();
  broker.start();
  reconnect_client();
  expect_newest_published();
}

TEST_F(Interval, TheNewestGoesOutOnAReloadWhichMayChangeIt) {
  start_and_hold_back();
  daemon.process().signal(SIGHUP);
  expect_newest_published();
  send_reading();
  configure("0s");
  daemon.process().signal(SIGHUP);
  expect_newest_published();
  send_reading();
  expect_newest_published();
}

}  // namespace
}  // namespace patina::test
