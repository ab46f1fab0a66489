#include <fmt/core.h>
#include <gmock/gmock.h>
#include <simdjson.h>

#include "core/base/files.h"
#include "tests/core/config/sources/through.h"

namespace patina::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

TEST(Senml, BaseFieldsCarryForward) {
  const Decoded decoded = through(example("senml"), "senml/x", R"([
      {"bn": "dock-1:", "bt": 1740989100, "bu": "%RH", "n": "air", "v": 81.5},
      {"n": "air", "t": 60, "bv": 80, "v": 0.1},
      {"n": "surface", "u": "K", "v": 217.25},
      {"n": "battery", "u": "%", "v": 0.5},
      {"bn": "dock-2/", "bv": 0, "bu": "A"},
      {"n": "left", "t": -1, "v": 4.2e-7, "note": "x"}])");
  EXPECT_THAT(decoded.inputs,
              ElementsAre(AddressedInput{"dock-1", Reading{kMeasured, 81.5}},
                          AddressedInput{"dock-1", Reading{kMeasured + kMinute, 80.1}},
                          AddressedInput{"dock-1", Reading{kMeasured, {}, 24.1}},
                          AddressedInput{"dock-2", current_at(kMeasured - kSecond, "left", 0.42)}));
  EXPECT_THAT(complaints(decoded), IsEmpty());
}

TEST(Senml, NamedRecordsRatiosAndRelativeTimes) {
  const Decoded decoded = through(example("senml"), "loggers/dock/senml", R"([
      {"n": "urn:dev:7:humidity", "u": "%", "v": 0.815, "t": -60},
      {"n": "humidity", "bn": "urn:dev:7:", "u": "%RH", "v": 0.815, "t": 268435456},
      {"n": "battery", "u": "A", "v": 0.001},
      {"n": "galvanic2", "u": "V", "v": 1}])");
  EXPECT_THAT(decoded.inputs,
              ElementsAre(AddressedInput{"dock", Reading{kArrived - kMinute, 81.5}, true},
                          AddressedInput{"dock", Reading{Time((1 << 28) * kSecond), 0.815}}));
  EXPECT_THAT(complaints(decoded), ElementsAre("[3].u: \"V\" is not a unit of zra"));
}

TEST(Senml, AnErrorInThePackRejectsAllOfIt) {
  for (const std::string last : {R"({"scale_": 2})", R"({"bver": 11})", R"({"bt": "x"})", "1"}) {
    const Decoded decoded =
        through(example("senml"), "senml/x", R"([{"bn": "p", "u": "%RH", "v": 1},)" + last + "]");
    EXPECT_THAT(decoded.inputs, IsEmpty()) << last;
    EXPECT_THAT(complaints(decoded), ElementsAre(HasSubstr("[1]: "))) << last;
  }
}

TEST(Senml, TwoThermometersAreNotMixed) {
  const Decoded decoded = through(example("senml"), "senml/x", R"([
      {"bn": "p:", "bu": "Cel", "n": "cpu", "v": 60}, {"n": "air", "v": 20},
      {"n": "air", "u": "%RH", "v": 50}])");
  EXPECT_THAT(inputs_of(decoded), ElementsAre(Reading{kArrived, 50}));
  EXPECT_THAT(complaints(decoded), testing::Contains(HasSubstr("name one in the source")));
}

TEST(Senml, TheStandardsExamplesGiveTheirResolvedForms) {
  SKIP_WITHOUT_DATA();
  // Amperes this large are no galvanic currents, so the third example stands in as a growth.
  const DecoderOptions by_name =
      source("topic = '{platform}'\nformat = 'senml'\ngrowth.1 = 'current'");
  for (const std::string name : {"ex3", "ex4", "ex5"}) {
    simdjson::dom::parser parser;
    std::vector<Input> expected;
    for (const auto record : parser.load(data_path("senml/" + name + ".gen.resolved.json"))) {
      const Time time = *from_unix_seconds(record["t"]);
      const std::string_view unit = record["u"];
      if (unit == "%RH") expected.emplace_back(Reading{time, static_cast<double>(record["v"])});
      if (unit == "A") expected.emplace_back(Growth{time, "1", record["v"]});
    }
    const std::string pack = read_file(data_path("senml/" + name + ".json"));
    const Decoded decoded =
        name == "ex3" ? through(by_name, "p", pack) : through(example("senml"), "senml/x", pack);
    EXPECT_GE(expected.size(), 4);
    EXPECT_EQ(inputs_of(decoded), expected) << name;
  }
}

TEST(Senml, AVersionIsABitmapOfFeatures) {
  const auto with_version = [](int version) {
    return through(example("senml"), "loggers/dock/senml",
                   fmt::format(R"([{{"bver": {}, "n": "galvanic1", "u": "mA", "v": 0.002}},
                                   {{"n": "humidity", "u": "/1000", "v": 655}}])",
                               version));
  };
  for (const int version : {5, 10, 26}) {
    EXPECT_THAT(inputs_of(with_version(version)),
                ElementsAre(current_at(kArrived, "1", 2), Reading{kArrived, 65.5}));
  }
  for (const int version : {11, 16, 27, 42, 58}) {
    EXPECT_THAT(complaints(with_version(version)), ElementsAre(HasSubstr("does not know")));
  }
}

TEST(Senml, AFullNameNeedsNoBaseName) {
  const auto named = [](std::string_view name, std::string_view unit) {
    return through(example("senml"), "senml/x",
                   fmt::format(R"([{{"n": "{}", "u": "{}", "v": 7}}])", name, unit));
  };
  for (const auto& [name, platform] : std::vector<std::pair<std::string, std::string>>{
           {"hangar-2:air", "hangar-2"},
           {"hangar-2/air", "hangar-2"},
           {"hangar-2", "hangar-2"},
           {"urn:dev:ow:28ff4a01:humidity", "urn:dev:ow:28ff4a01"},
           {"urn:dev:ow:28ff4a01", "urn:dev:ow:28ff4a01"},
           {"02:42:ac:11:00:fe", "02:42:ac:11:00:fe"}}) {
    EXPECT_THAT(named(name, "%RH").inputs,
                ElementsAre(AddressedInput{platform, Reading{kArrived, 7}, true}));
  }
  EXPECT_THAT(named("hangar-2:3", "uA").inputs,
              ElementsAre(AddressedInput{"hangar-2", current_at(kArrived, "3", 7), true}));
  EXPECT_THAT(named("urn:dev:ow:28ff4a01", "uA").inputs, IsEmpty());
  EXPECT_THAT(complaints(named("humidity", "%RH")), ElementsAre(HasSubstr("names no device")));
  EXPECT_THAT(through(source("topic = 'a'\nformat = 'senml'\nrh = 'rh1'"), "a",
                      R"([{"n": "hangar-2:rh1", "v": 7}])")
                  .inputs,
              ElementsAre(AddressedInput{"hangar-2", Reading{kArrived, 7}, true}));
}

TEST(Senml, ABaseValueIsTheValueOfARecordWithoutOne) {
  const Decoded decoded = through(example("senml"), "senml/x", R"([
      {"bn": "pier:", "bt": 1740989100, "bu": "Cel", "bv": 20},
      {"n": "air"}, {"n": "air", "t": 60, "v": -0.5}, {"n": "air", "t": 120, "v": null},
      {"n": "door", "vb": true}, {"n": "air", "t": 180, "s": 4}])");
  EXPECT_THAT(inputs_of(decoded),
              ElementsAre(Reading{kMeasured, {}, 20}, Reading{kMeasured + kMinute, {}, 19.5}));
  EXPECT_THAT(complaints(decoded), IsEmpty());
  const auto alone = [](std::string_view pack) {
    return inputs_of(through(example("senml"), "senml/x", pack));
  };
  EXPECT_THAT(alone(R"([{"bn": "pier", "bu": "%RH", "bv": 64}])"),
              ElementsAre(Reading{kArrived, 64}));
  EXPECT_THAT(alone(R"([{"bn": "pier", "n": "air", "u": "%RH"}])"), IsEmpty());
}

}  // namespace
}  // namespace patina::test
