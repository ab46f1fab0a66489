#include <gmock/gmock.h>

#include "core/base/error.h"
#include "tests/core/config/sources/through.h"

namespace patina::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

TEST(ExampleSources, Telegraf) {
  const std::string metric = R"({"fields": {"humidity": 81.5, "temperature": "24.1",
      "conductance": 9.1, "zra1": 420, "zra2": 390}, "name": "corrosion",
      "tags": {"host": "gw", "platform": "dock-1"}, "timestamp": 1740989100})";
  const std::string other = R"({"fields": {"temperature": 61}, "name": "cpu", "timestamp": 1})";
  const std::string batch = R"({"metrics": [)" + other + "," + metric + "]}";
  const Reading reading{kMeasured, 81.5, 24.1, 9100, {{"1", 0.42}, {"2", 0.39}}};
  for (const std::string& payload : {metric, batch}) {
    const Decoded decoded = through(example("telegraf"), "telegraf/gw/corrosion", payload);
    EXPECT_THAT(decoded.inputs, ElementsAre(AddressedInput{"dock-1", reading}));
    EXPECT_THAT(complaints(decoded), IsEmpty());
  }
  const Decoded passed_over = through(example("telegraf"), "telegraf/gw/cpu", other);
  EXPECT_EQ(passed_over.inputs.size() + passed_over.rejected, 0);
}

TEST(ExampleSources, ChirpStack) {
  const Decoded decoded =
      through(example("chirpstack"), "application/17c8/device/0101010101010101/event/up",
              R"({"time": "2025-03-03T08:05:00.123456+00:00", "fPort": 1, "data": "qg==",
          "deviceInfo": {"deviceProfileName": "corrosion", "deviceName": "dock-1"},
          "object": {"humidity": 81.5, "zra1": 0.42}, "rxInfo": [{"rssi": -36}]})");
  const Reading reading{.time = kMeasured + Duration(123), .rh = 81.5, .zra = {{"1", 0.42}}};
  EXPECT_THAT(decoded.inputs, ElementsAre(AddressedInput{"0101010101010101", reading}));
}

TEST(ExampleSources, TheThingsStack) {
  const auto uplink = [](std::string_view payload) {
    return through(example("things-stack"), "v3/quay@ttn/devices/dock-1/up", payload);
  };
  const Reading reading{.time = kMeasured, .rh = 81.5, .zra = {{"1", 0.42}, {"2", 0.39}}};
  EXPECT_THAT(uplink(R"({"received_at": "2025-03-03T08:05:00.000000001Z", "uplink_message":
                  {"decoded_payload": {"humidity": 81.5, "zra": {"1": 0.42, "2": 0.39}}}})")
                  .inputs,
              ElementsAre(AddressedInput{"dock-1", reading}));
  EXPECT_THAT(complaints(uplink(R"({"uplink_message": {"frm_payload": "qg=="}})")),
              ElementsAre("holds none of the fields of its source"));
  EXPECT_THAT(complaints(uplink(R"({"uplink_message": {"decoded_payload": {"humidity": 1}}})")),
              ElementsAre("time: there is no time at /received_at"));
}

TEST(ExampleSources, APointerWithALineBreakStaysOnOneLineOfTheLog) {
  DecoderOptions options = example("things-stack");
  options.sources.at(0).time = "/a\nb";
  EXPECT_THAT(complaints(through(options, "v3/quay@ttn/devices/dock-1/up",
                                 R"({"uplink_message": {"decoded_payload": {"humidity": 1}}})")),
              ElementsAre("time: there is no time at /a\\x0ab"));
}

TEST(ExampleSources, BareNumbers) {
  const DecoderOptions options = example("bare-numbers");
  for (const char* payload : {"81.5", "81.5\r\n", "\"81.5\"", "+81.50"}) {
    EXPECT_THAT(through(options, "sensors/dock/humidity", payload).inputs,
                ElementsAre(AddressedInput{"dock", Reading{kArrived, 81.5}, true}));
  }
  EXPECT_THAT(inputs_of(through(options, "sensors/dock/temperature", "32")),
              ElementsAre(Reading{kArrived, {}, 0}));
  EXPECT_THAT(inputs_of(through(options, "sensors/dock/zra/left", "10")),
              ElementsAre(current_at(kArrived, "left", 0.01)));
  for (const char* payload : {"nan", "broken", "81,5", "400"}) {
    const Decoded decoded = through(options, "sensors/dock/humidity", payload);
    EXPECT_THAT(decoded.inputs, IsEmpty()) << payload;
    EXPECT_EQ(decoded.rejected, 1) << payload;
  }
  EXPECT_THAT(Decoder(options).decode({"sensors/dock/humidity", "50", kArrived, true}).inputs,
              IsEmpty());
}

TEST(Sources, PanelsFromThePayloadAndScaledCounts) {
  const DecoderOptions options = source(R"(topic = "probes"
      each = "/data"
      platform = "/site"
      panel = "/probe"
      metal_loss = { pointer = "/um", scale = 7.85 }
      temperature = { pointer = "/raw", unit = "K", scale = 0.01, offset = 200 })");
  const Decoded decoded =
      through(options, "probes", R"({"site": 7, "data": [{"probe": "a", "um": 2, "raw": 9315},
                                                          {"um": 3}]})");
  EXPECT_THAT(decoded.inputs,
              ElementsAre(AddressedInput{"7", Reading{kArrived, {}, 20}, true},
                          AddressedInput{"7", MetalLoss{kArrived, "a", 15.7}, true}));
  EXPECT_THAT(complaints(decoded), ElementsAre("[1].panel: there is no name at /probe"));
}

TEST(Sources, OneThatMatchesEverythingLeavesOurOwnTopicsAlone) {
  const DecoderOptions options = source("topic = '#'\nplatform = 'p'\nrh = '/rh'");
  EXPECT_THAT(Decoder(options).subscriptions(), ElementsAre("#"));
  EXPECT_THAT(through(options, "patina/v1/in/dock/readings", R"({"rh": 1})").inputs,
              ElementsAre(AddressedInput{"dock", Reading{kArrived, 1}, true}));
  for (const char* topic : {"patina/v1/out/dock/status", "patina/v1/gateway/g/status"}) {
    const Decoded decoded = through(options, topic, R"({"rh": 1})");
    EXPECT_EQ(decoded.inputs.size() + decoded.rejected, 0) << topic;
  }
}

TEST(Sources, OnlyATopicThatWasNeverAskedForIsRejected) {
  const DecoderOptions options = source("topic = 'a/rh-{platform}'\nrh = ''");
  EXPECT_EQ(through(options, "a/battery", "1").rejected, 0);
  EXPECT_THAT(complaints(through(options, "b", "1")), ElementsAre(HasSubstr("no source matches")));
}

TEST(Sources, EachMistakeNamesItsLineAndCause) {
  const std::string topic = "topic = '{platform}'\n";
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"rh = ''", ":1: sources: needs a topic"},
      {topic, ":1: sources: needs one of rh"},
      {"topic = 'a'\nrh = ''", "needs {platform} in its topic"},
      {"topic = 'a/#/b'", ":2: sources.topic: # must be the last level"},
      {"topic = '{site}'", "not {site}"},
      {topic + "temprature = ''", ":3: sources.temprature: unknown key; did you mean temperature?"},
      {topic + "rh = 'humidity'", ":3: sources.rh: a JSON pointer begins with a slash"},
      {topic + "rh = '/a~'", "~ is written ~0"},
      {topic + "rh = 5", "must be text in quotes"},
      {topic + "rh = { unit = '%' }", "needs a pointer"},
      {topic + "zra.1 = { pointer = '', unit = 'V' }", "sources.zra.1.unit: must be one of A, mA"},
      {topic + "zra = { pointer = '', units = 'A' }", "did you mean unit?"},
      {topic + "zra.'a+' = ''", "holds one of"},
      {topic + "platform = 'p'", "is already captured"},
      {topic + "format = 'xml'", "must be json, senml or sparkplug"},
      {topic + "format = 'senml'\ntime = '/t'", ":4: sources.time: does not apply to SenML"},
      {topic + "time = '/t'\ntimezone = 'Oslo'", ":4: sources.timezone: the time zone \"Oslo\" is"},
      {topic + "timezone = 'UTC'", "needs the key time"},
      {topic + "time = { pointer = '/t', unit = '10ms' }", "unit = \"ms\", scale = 10"},
      {topic + "time = { pointer = '/t', scale = 0 }", "must be above zero"},
      {topic + "time = { scale = 1 }", "needs a pointer"},
      {topic + "where = { '/a' = [] }", "needs at least one value"}};
  for (const auto& mistake : cases) {
    EXPECT_THAT([&] { source(mistake.first); },
                testing::ThrowsMessage<Error>(HasSubstr(mistake.second)));
  }
}

}  // namespace
}  // namespace patina::test
