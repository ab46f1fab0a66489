// Patina against sparkplug-client and sparkplug-payload from npm, which share no code with it.

#include <csignal>
#include <cstdlib>
#include <map>

#include <gmock/gmock.h>

#include "core/base/text.h"
#include "tests/daemon/support/gateway.h"
#include "tests/support/json.h"

namespace patina::test {
namespace {

constexpr std::string_view kPeersConfig = R"(
metal_loss.limit = 0.5

[sparkplug]
group = "yard"

[[sources]]
topic = "spBv1.0/#"
format = "sparkplug"
rh = "Air/RH"
temperature = "Air/Temperature"
conductance = "Surface/Conductance"
zra.1 = "ZRA/1"
zra.2 = "ZRA/2"
)";

// Twenty days, with frost, and with hours in each cycle in which nothing changes.
std::vector<Input> frosty_cycles() {
  std::vector<Input> readings = wet_dry_cycles(5, 960 + 3);
  for (int step = 5; Input & input : readings) {
    auto& reading = std::get<Reading>(input);
    reading.temperature = step++ / 24 % 9 * 3 - 5;
    reading.zra[1].value = round_to(reading.zra[1].value, 4);  // It travels as a Float.
  }
  return readings;
}

class SparkplugPeers : public GatewayTest {
 protected:
  SparkplugPeers() : GatewayTest("allow_anonymous true\nmax_queued_messages 100000") {}

  void SetUp() override {
    const char* folder = std::getenv("PATINA_SPARKPLUG_PEERS");
    if (folder == nullptr) GTEST_SKIP() << "`tools/dev sparkplug` runs this";
    scripts = folder;
    daemon.arguments = {"--config", daemon.folder.write("patina.toml", kPeersConfig)};
  }

  std::vector<std::string> forecasts_of(const std::string& platform) const {
    const std::string lead = R"({"platform":")" + platform + '"';
    std::vector<std::string> rest;
    for (const std::string& forecast : client->forecasts()) {
      if (forecast.starts_with(lead)) rest.push_back(forecast.substr(lead.size()));
    }
    return rest;
  }

  std::string scripts;
};

// What a host application makes of the lines of host.js.
struct HostView {
  explicit HostView(const std::string& lines) {
    for (const Record& message : parse_json_lines(lines.substr(0, lines.rfind('\n') + 1))) {
      const std::string topic = *message.get<std::string>("topic");
      const std::string type(split(topic, '/').at(2));
      ++count[type];
      if (type == "NCMD") continue;
      if (type == "NBIRTH") {
        metrics.clear();
        next_seq = 0;
      }
      if (type != "NDEATH") {
        EXPECT_EQ(message.get<double>("seq"), next_seq++ % 256) << topic;
      }
      for (const auto& [name, value] : message.fields()) {
        EXPECT_TRUE(type.ends_with("BIRTH") || metrics.contains(name)) << name << " had no birth";
        metrics[name] = value;
      }
    }
  }

  // Gives the fields of `record` that the metrics under `folder` lack or get wrong.
  std::vector<std::string> differences(const std::string& folder, const Record& record) const {
    const auto text = [](const Record::Value& value) { return to_json(Record().add("v", value)); };
    std::vector<std::string> wrong;
    if (record.fields().empty()) wrong.push_back(folder + " was not published as JSON");
    for (const auto& [name, value] : record.fields()) {
      if (name == "platform" || name == "panel") continue;
      const auto found = metrics.find(fmt::format("{}/{}", folder, name));
      const std::string decoded = found == metrics.end() ? "nothing" : text(found->second);
      if (decoded != text(value))
        wrong.push_back(fmt::format("{}/{}: {} for {}", folder, name, decoded, text(value)));
    }
    return wrong;
  }

  std::map<std::string, int> count;  // By type of message.
  std::map<std::string, Record::Value> metrics;
  int next_seq = 0;
};

TEST_F(SparkplugPeers, AnEdgeNodeGivesTheSameForecastsAsPatinasOwnTopics) {
  const std::vector<Input> readings = frosty_cycles();
  std::string lines;
  for (const Input& reading : readings) lines += to_json(reading) + '\n';
  daemon.start();
  client->deliver("twin", readings);
  const Process edge(
      {"node", scripts + "/edge.js", broker.uri(), daemon.folder.write("readings.jsonl", lines)});

  for (const char* platform : {"dock", "twin"}) {
    ASSERT_TRUE(says(fmt::format("patina/v1/out/{}/status", platform), [&](const Record& status) {
      return status.get<std::string>("last_reading") == format_time(time_of(readings.back()));
    })) << edge.err();
  }
  EXPECT_EQ(forecasts_of("dock"), forecasts_of("twin"));
  EXPECT_THAT(forecasts_of("dock"),
              testing::AllOf(testing::SizeIs(4), testing::Contains(testing::HasSubstr("p50"))));
  EXPECT_THAT(audit(daemon.db(), "reject"), testing::IsEmpty());
  EXPECT_EQ(run_patina({"export", "--db", daemon.db(), "--platform", "dock"}).out,
            run_patina({"export", "--db", daemon.db(), "--platform", "twin"}).out);
  // The node did report by exception, or nothing would have been held.
  EXPECT_GT(stored_inputs(daemon.db()).size(), readings.size());
}

TEST_F(SparkplugPeers, AHostDecodesWhatPatinaPublishes) {
  const Process host({"node", scripts + "/host.js", broker.uri(), "yard", "test"});
  ASSERT_TRUE(eventually([&] { return host.err().find("subscribed") != std::string::npos; }))
      << host.err();
  daemon.start();
  const std::vector<Input> readings = frosty_cycles();
  client->deliver("dock", std::span(readings).first(900));
  ASSERT_TRUE(eventually([&] { return HostView(host.out()).count["DBIRTH"] > 0; }));
  client->deliver("dock", std::span(readings).subspan(900));
  ASSERT_TRUE(says(kDockStatus, [&](const Record& status) {
    return status.get<std::string>("last_reading") == format_time(time_of(readings.back()));
  }));

  const auto differences = [&] {
    const HostView view(host.out());
    std::vector<std::string> wrong;
    for (const std::string folder : {"1/forecast/coating", "2/forecast/metal_loss", "1/plan",
                                     "2/plan", "1/alarm/metal_loss"}) {
      const auto more =
          view.differences(folder, client->last_record("patina/v1/out/dock/" + folder));
      wrong.insert(wrong.end(), more.begin(), more.end());
    }
    return wrong;
  };
  eventually([&] { return differences().empty(); });
  EXPECT_THAT(differences(), testing::IsEmpty());
  EXPECT_EQ(HostView(host.out()).metrics["1/alarm/metal_loss/active"], Record::Value(true));
  EXPECT_EQ(HostView(host.out()).metrics["alarm/silent/time"],
            Record::Value(std::string("null DateTime")));

  host.signal(SIGHUP);
  EXPECT_TRUE(eventually(
      [&] { return HostView(host.out()).count["NBIRTH"] == 2 && differences().empty(); }));
  daemon.kill();
  EXPECT_TRUE(eventually([&] { return HostView(host.out()).count["NDEATH"] == 1; }));
  EXPECT_EQ(HostView(host.out()).metrics["bdSeq"], Record::Value(0.0));
}

}  // namespace
}  // namespace patina::test
