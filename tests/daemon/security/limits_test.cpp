// Too much of everything, and names that look like code.

#include <filesystem>

#include <gmock/gmock.h>
#include <unistd.h>

#include "core/base/text.h"
#include "core/formats/payloads/encode.h"
#include "tests/daemon/support/gateway.h"

namespace patina::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

class Limit : public GatewayTest {
 protected:
  std::vector<std::string> causes() const {
    std::vector<std::string> texts;
    for (const Record& reject : audit(daemon.db(), "reject")) {
      texts.push_back(*reject.get<std::string>("cause"));
    }
    return texts;
  }
};

TEST_F(Limit, OnSizeAndNestingByDefault) {
  daemon.start();
  client->publish(kDockReadings, R"({"rh": 50})" + std::string(4 << 20, ' '));
  client->publish(kDockReadings, std::string(500'000, '[') + std::string(500'000, ']'));
  EXPECT_EQ(client->deliver("dock", wet_dry_cycles(0, 1)).get<double>("stored"), 1);
  EXPECT_THAT(causes(), ElementsAre(HasSubstr("over the limit of 4194304"),
                                    HasSubstr("deeper than the limit of 32")));
  EXPECT_THAT(daemon.get("/metrics").body, HasSubstr("{reason=\"over_limit\"} 2"));
}

TEST_F(Limit, OnPlatformsAndPanelsSparesThoseAlreadyKnown) {
  set({"limits.platforms=1", "limits.panels=1"});
  daemon.start();
  const std::vector<Input> reading = wet_dry_cycles(0, 1);
  const Record crowded = client->deliver("dock", reading);
  EXPECT_EQ(crowded.get<double>("stored"), 1);
  EXPECT_EQ(crowded.get<double>("rejected"), 1);
  EXPECT_THAT(std::get<Reading>(stored_inputs(daemon.db()).at(0)).zra,
              ElementsAre(PanelValue{"1", 0}));

  daemon.kill();
  daemon.start();
  EXPECT_EQ(client->deliver("quay", reading).get<double>("stored"), 0);
  EXPECT_THAT(causes(), testing::Contains(HasSubstr("2 would be one more than limits.panels")));
  EXPECT_THAT(causes().back(), HasSubstr("quay would be one more than limits.platforms"));
  EXPECT_EQ(audit(daemon.db(), "platform").size(), 1);
}

TEST_F(Limit, OnPlatformsAndPanelsLeavesOutTheRetired) {
  set({"limits.platforms=1", "limits.panels=1"});
  daemon.start();
  EXPECT_EQ(client->deliver("dock", wet_dry_cycles(0, 1)).get<double>("rejected"), 1);
  EXPECT_TRUE(daemon.health_says(200, "1 of the 1 platforms that limits.platforms allows"));
  must_run({program_path("patina"), "retire", "--db", daemon.db(), "--platform", "dock", "--panel",
            "1"});
  EXPECT_EQ(client->deliver("dock", wet_dry_cycles(1, 1)).get<double>("rejected"), 0);
  must_run({program_path("patina"), "retire", "--db", daemon.db(), "--platform", "dock"});
  EXPECT_EQ(client->deliver("quay", wet_dry_cycles(0, 1)).get<double>("stored"), 1);
}

TEST_F(Limit, OnSetAsideInputsSparesRepeatsAndGoodInputs) {
  set({"limits.set_aside=3", "clock.earliest=2025-01-02"});
  daemon.start();
  const Record first = client->deliver("dock", wet_dry_cycles(43, 7));  // Five are too old.
  EXPECT_EQ(first.get<double>("stored"), 5);
  EXPECT_EQ(first.get<double>("rejected"), 2);
  EXPECT_EQ(client->deliver("dock", wet_dry_cycles(43, 7)).get<double>("repeated"), 5);
  EXPECT_THAT(causes().back(), HasSubstr("limits.set_aside, 3"));
  EXPECT_EQ(daemon.metric("inputs_set_aside_total"), 3);
}

TEST_F(Limit, OnKeptRejectsKeepsTheNewestAndCountsAll) {
  set({"limits.rejects=2"});
  daemon.start();
  for (int rh = 201; rh <= 205; ++rh)
    client->publish(kDockReadings, fmt::format(R"({{"rh": {}}})", rh));
  catch_up();
  EXPECT_THAT(causes(), ElementsAre(HasSubstr("204 %"), HasSubstr("205 %")));
  EXPECT_THAT(daemon.get("/metrics").body, HasSubstr("{reason=\"bad_value\"} 5"));
}

TEST_F(Limit, OnHttpConnectionsDoesNotHoldUpReadings) {
  set({"limits.http_connections=2"});
  daemon.start();
  const std::array idle = {connect_to(daemon.http_port()), connect_to(daemon.http_port())};
  EXPECT_NE(daemon.get("/metrics").status, 200);
  EXPECT_EQ(client->deliver("dock", wet_dry_cycles(0, 1)).get<double>("stored"), 1);
  for (const int link : idle) close(link);
  EXPECT_TRUE(eventually([&] { return daemon.get("/metrics").status == 200; }));
}

TEST_F(Limit, AFloodLeavesMemoryTheDatabaseAndTheLogBounded) {
  set({"limits.platforms=5", "limits.panels=5", "limits.rejects=100", "store.durability=process"});
  daemon.environment = {with_asan_option("quarantine_size_mb=1")};
  daemon.start();
  const std::string padding(20'000, 'x');
  const auto flood = [&](int first, int count) {
    for (int i = first; i < first + count; ++i) {
      client->publish(
          fmt::format("patina/v1/in/p{}/readings", i % 2 * i),
          fmt::format(R"({{"time": 1740989100, "zra": {{"{}": 1}}, "rh": "{}"}})", i, padding));
    }
    catch_up();
  };
  flood(0, 500);
  const double before = daemon.peak_megabytes();
  flood(500, 2000);  // 40 MB.
  EXPECT_LT(daemon.peak_megabytes() - before, 10);
  EXPECT_EQ(causes().size(), 100);
  EXPECT_LT(split(daemon.log(), '\n').size(), 300);
  EXPECT_EQ(daemon.stop(), 0);
  EXPECT_LT(std::filesystem::file_size(daemon.db()), 1 << 20);
}

TEST_F(Limit, OneMessageWithAHundredThousandPanelsIsCutShort) {
  Reading crowd{*parse_time("2025-03-03")};
  for (int i = 0; i < 100'000; ++i) crowd.zra.push_back({std::to_string(i), 1});
  daemon.start();
  client->deliver("dock", std::vector<Input>{crowd});
  EXPECT_EQ(std::get<Reading>(stored_inputs(daemon.db()).at(0)).zra.size(), 256);
  EXPECT_THAT(causes(), ElementsAre(HasSubstr("limits.panels, 256")));
}

using OddNames = GatewayTest;

TEST_F(OddNames, StayTextEverywhere) {
  const std::vector<std::string> names = {"'; DROP TABLE inputs; --",
                                          "<b onclick=\"x\">&amp;",
                                          "..",
                                          "%s%n{}{0}\\",
                                          "$SYS",
                                          " Kai Süd 港 ",
                                          "pb",
                                          "readings",
                                          std::string(64, 'w')};
  daemon.start();
  for (const std::string& name : names) {
    const std::vector<Input> reading = {
        Reading{.time = *parse_time("2025-03-03"), .zra = {{name, 1}}}};
    client->deliver(name, reading);
    EXPECT_TRUE(says(fmt::format("patina/v1/out/{0}/{0}/forecast/coating", name),
                     [&](const Record& forecast) {
                       return forecast.get<std::string>("platform") == name &&
                              forecast.get<std::string>("panel") == name;
                     }))
        << name;
    EXPECT_EQ(stored_inputs(daemon.db(), name), reading) << name;
  }
  EXPECT_THAT(daemon.get("/").body,
              testing::AllOf(HasSubstr("b onclick="), Not(HasSubstr("<b onclick"))));
  EXPECT_THAT(daemon.get("/metrics").body, HasSubstr(R"(platform="<b onclick=\"x\">&amp;")"));
  for (const auto& entry : std::filesystem::directory_iterator(daemon.folder.path())) {
    EXPECT_THAT(entry.path().filename().string(), testing::StartsWith("patina.db"));
  }

  const std::string capture =
      daemon.folder.write("all.txt", run_patina({"export", "--db", daemon.db(), "--all"}).out);
  const std::vector<std::string> offline = forecasts_from({"replay", capture});
  eventually([&] { return client->forecasts() == offline; });
  EXPECT_EQ(client->forecasts(), offline);
}

TEST_F(OddNames, ThoseUnfitForATopicAreRejectedAndCannotForgeALogLine) {
  daemon.start();
  const Record receipt = client->deliver(
      kDockReadings, R"({"id": "a\nb", "zra": {"ok": 1, "a/b": 1, "+": 1, "#": 1, "": 1,
          "x\u0000": 1, "x\uffff": 1, "x\nerror: forged\u001b[2J": 1}})",
      "a\nb");
  EXPECT_EQ(receipt.get<double>("rejected"), 7);
  ASSERT_TRUE(eventually([&] { return !client->forecasts().empty(); }));
  catch_up();
  EXPECT_THAT(daemon.log(), HasSubstr("x\\x0aerror: forged\\x1b"));
  EXPECT_THAT(daemon.log(), Not(HasSubstr("lost the connection")));
}

}  // namespace
}  // namespace patina::test
