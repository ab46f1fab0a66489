// Reporting back to a live daemon: by command, over MQTT and over HTTP.

#include <gmock/gmock.h>

#include "patina/v1/inputs.pb.h"
#include "tests/daemon/http/client/client.h"
#include "tests/daemon/support/gateway.h"
#include "tests/support/json.h"

namespace patina::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

constexpr const char* kToken = "0123456789abcdef-first";
constexpr const char* kAlarmTopic = "patina/v1/out/dock/1/alarm/coating";
constexpr const char* kInspectionTopic = "patina/v1/in/dock/1/inspection";

class Reporting : public GatewayTest {
 protected:
  void start() {
    daemon.start();
    client->deliver("dock", wet_dry_cycles(0, 8));
    ASSERT_TRUE(eventually([this] { return client->forecasts().size() == 4; }));
  }
  void start_with_token() {
    set({"http.token_file=" + daemon.folder.write("token", kToken), "log.level=debug"});
    start();
  }

  static Finished record(std::vector<std::string> arguments,
                         const std::vector<std::string>& through) {
    arguments.insert(arguments.begin(), "record");
    arguments.insert(arguments.end(), through.begin(), through.end());
    return run_patina(arguments);
  }
  HttpReply post(const std::string& route, const std::string& form,
                 const std::string& token = kToken) const {
    const HttpConnection connection(fmt::format("http://127.0.0.1:{}/", daemon.http_port()));
    connection.send(fmt::format(
        "POST /api/v1/{} HTTP/1.0\r\nHost: localhost\r\nAuthorization: Bearer {}\r\n"
        "Content-Type: application/x-www-form-urlencoded\r\nContent-Length: {}\r\n\r\n{}",
        route, token, form.size(), form));
    return connection.read_to_end();
  }

  std::vector<Inspection> inspections() const {
    std::vector<Inspection> found;
    for (const Input& input : stored_inputs(daemon.db())) {
      if (const auto* inspection = std::get_if<Inspection>(&input)) found.push_back(*inspection);
    }
    return found;
  }
  bool alarm_says(const std::string& field, const std::optional<std::string>& value) const {
    return eventually(
        [&] { return client->last_record(kAlarmTopic).get<std::string>(field) == value; });
  }
};

TEST_F(Reporting, TheCommandReachesARunningDaemonEitherWayAndRefusesUnknownNames) {
  start();
  for (const std::vector<std::string>& through :
       {std::vector<std::string>{"--db", daemon.db()}, {"--broker", broker.uri()}}) {
    SCOPED_TRACE(through[0]);
    const Finished typo = record({"sound", "--platform", "dokc", "--panel", "1"}, through);
    EXPECT_EQ(typo.status, 1);
    EXPECT_THAT(typo.err, AllOf(HasSubstr("the nearest is \"dock\""), HasSubstr("--new")));
    EXPECT_THAT(record({"sound", "--platform", "dock", "--panel", "22"}, through).err,
                HasSubstr("the nearest is \"2\""));

    EXPECT_THAT(record({"blistered", "--platform", "dock", "--panel", "1"}, through).out,
                HasSubstr("is stored"));
    EXPECT_TRUE(alarm_says("cause", "failure"));
    EXPECT_EQ(
        record({"recoated", "--platform", "dock", "--panel", "1", "--coating", "epoxy"}, through)
            .status,
        0);
    EXPECT_TRUE(alarm_says("cause", std::nullopt));

    const std::string fresh = "pier" + through[0];
    EXPECT_EQ(record({"sound", "--platform", fresh, "--panel", "1", "--new"}, through).status, 0);
    EXPECT_TRUE(
        eventually([&] { return client->last("patina/v1/out/" + fresh + "/status").has_value(); }));
  }
  EXPECT_EQ(inspections().size(), 4);
}

TEST_F(Reporting, TheCommandsSayWhatIsWrongAndCanBeUndone) {
  start();
  const std::vector<std::string> panel = {"--db", daemon.db(), "--platform",
                                          "dock", "--panel",   "1"};
  EXPECT_THAT(record({"sound", "--coating", "epoxy"}, panel).err,
              HasSubstr("only with the finding recoated"));
  EXPECT_THAT(record({"sound", "--time", "2999-01-01"}, panel).err, HasSubstr("in the future"));
  EXPECT_THAT(record({"sound", "--note", "caf\xe9"}, panel).err, HasSubstr("note: is not UTF-8"));
  EXPECT_EQ(record({"sound", "--undo"}, panel).status, 2);
  EXPECT_THAT(
      record({"blistered", "--time", "2025-02-01", "--note", "=1+1", "--format", "csv"}, panel).out,
      AllOf(HasSubstr("=1+1"), Not(HasSubstr(",=1+1"))));
  ASSERT_TRUE(alarm_says("cause", "failure"));

  std::vector<std::string> acknowledge = {"acknowledge", "--by", "Ann"};
  acknowledge.insert(acknowledge.end(), panel.begin(), panel.end());
  EXPECT_THAT(run_patina(acknowledge).out, HasSubstr("acknowledged by Ann"));
  EXPECT_TRUE(alarm_says("acknowledged_by", "Ann"));
  acknowledge.emplace_back("--undo");
  EXPECT_EQ(run_patina(acknowledge).status, 0);
  EXPECT_TRUE(alarm_says("acknowledged_by", std::nullopt));

  EXPECT_EQ(record({"blistered", "--time", "2025-02-01", "--undo"}, panel).status, 0);
  EXPECT_TRUE(alarm_says("cause", std::nullopt));

  EXPECT_THAT(record({"sound"}, panel).err, HasSubstr("dated now, but the last reading"));
}

TEST_F(Reporting, WordsComeInJsonAndProtobufAndSurviveAnExport) {
  start();
  const std::string note = "Two \"coats\",\nstill tacky \xf0\x9f\x96\x8c";
  v1::Inspection message;
  message.mutable_time()->set_seconds(1740000000);
  message.set_finding("recoated");
  message.set_note(note);
  message.set_by("Zo\xc3\xab");
  message.set_coating("epoxy");
  message.set_id("binary");
  client->deliver(kInspectionTopic + std::string("/pb"), message.SerializeAsString(), "binary");
  const Record receipt = client->deliver(
      kInspectionTopic,
      R"({"id": "text", "time": 1740000001, "finding": "blistered", "by": 4711, "coating": "x", "note": ")" +
          std::string(2001, 'x') + "\"}",
      "text");
  EXPECT_EQ(receipt.get<double>("rejected"), 2);
  const Time time(1'740'000'000 * kSecond);
  EXPECT_THAT(inspections(),
              ElementsAre(Inspection{time, "1", Finding::recoated, note, "Zo\xc3\xab", "epoxy"},
                          Inspection{time + kSecond, "1", Finding::blistered, "", "4711"}));

  const std::string exported =
      daemon.folder.write("all.txt", run_patina({"export", "--db", daemon.db(), "--all"}).out);
  const std::string copy = daemon.folder.path("copy.db");
  ASSERT_EQ(run_patina({"replay", exported, "--db", copy}).status, 0);
  EXPECT_EQ(stored_inputs(copy), stored_inputs(daemon.db()));
}

TEST_F(Reporting, AnInspectionThatCreatesAPlatformIsFlagged) {
  start();
  client->publish("patina/v1/in/dokc/1/inspection", R"({"finding": "recoated"})");
  EXPECT_TRUE(daemon.logs("created the platform \"dokc\"; if \"dock\" was meant"));
  EXPECT_TRUE(eventually([this] {
    return client->last("patina/v1/out/dokc/status").value_or("").find("may be misspelt") !=
           std::string::npos;
  }));
}

TEST_F(Reporting, TheSiteIsReadOnlyWithoutATokenFile) {
  daemon.folder.write("http-token", "\n");  // The unit gives this where there is no file.
  daemon.environment.push_back("CREDENTIALS_DIRECTORY=" + daemon.folder.path());
  start();
  EXPECT_EQ(post("record", "platform=dock&panel=1&finding=sound", "").status, 405);
  EXPECT_EQ(post("acknowledge", "platform=dock&panel=1&by=Ann").status, 405);
  EXPECT_EQ(inspections().size(), 0);
}

TEST_F(Reporting, TheTokenMayBeACredentialIsReadAtEachWriteAndIsNeverLogged) {
  const std::string form = "platform=dock&panel=1&finding=sound";
  daemon.folder.write("http-token", kToken);
  daemon.environment.push_back("CREDENTIALS_DIRECTORY=" + daemon.folder.path());
  set({"log.level=debug"});
  start();
  EXPECT_EQ(post("record", form).status, 200);
  daemon.folder.write("http-token", "0123456789abcdef-second\n");
  EXPECT_EQ(post("record", form).status, 401);
  EXPECT_EQ(post("record", form, "0123456789abcdef-second").status, 200);
  daemon.folder.write("http-token", "");
  EXPECT_EQ(post("record", form, "").status, 401);
  EXPECT_EQ(inspections().size(), 2);
  EXPECT_THAT(daemon.log(), AllOf(HasSubstr("wrong token"), Not(HasSubstr("0123456789abcdef"))));
}

TEST_F(Reporting, WritesOverHttpSurviveAKillAndCanBeUndone) {
  start_with_token();
  const std::string panel = "platform=dock&panel=1&";
  EXPECT_THAT(post("record", "platform=dokc&panel=1&finding=sound").body,
              HasSubstr("nearest is \"dock\""));
  for (const char* bad : {"finding=fine", "finding=sound&time=noon", "finding=sound&note=%FF",
                          "finding=sound&undo=yes"}) {
    EXPECT_EQ(post("record", panel + bad).status, 400) << bad;
  }
  EXPECT_EQ(post("record", R"({"finding": "sound"})").status, 415);

  const Record written = parse_json(post("record", panel + "finding=blistered&by=Ann").body);
  EXPECT_EQ(written.get<std::string>("outcome"), "stored");
  ASSERT_TRUE(alarm_says("cause", "failure"));
  EXPECT_EQ(post("acknowledge", panel + "by=Bo").status, 200);
  daemon.kill();
  daemon.start();
  EXPECT_TRUE(alarm_says("acknowledged_by", "Bo"));
  expect_retained_as_stored();

  EXPECT_EQ(post("acknowledge", panel + "undo=true").status, 200);
  EXPECT_TRUE(alarm_says("acknowledged_by", std::nullopt));
  EXPECT_EQ(post("record", panel + "finding=blistered&undo=true&time=" +
                               written.get<std::string>("time").value())
                .status,
            200);
  EXPECT_TRUE(alarm_says("cause", std::nullopt));
  std::vector<std::string> actions;
  for (const Record& one : audit(daemon.db(), "correction"))
    actions.push_back(one.get<std::string>("action").value());
  EXPECT_THAT(actions, ElementsAre("record", "acknowledge", "undo acknowledge", "undo record"));
}

}  // namespace
}  // namespace patina::test
