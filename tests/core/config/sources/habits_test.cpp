// What other publishers do with times and with values that they do not have.

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/core/config/sources/through.h"

namespace patina::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

// The time of the one reading, or else why there is none.
std::string time_read(const std::string& keys, const std::string& time,
                      std::string_view arrival = "2026-01-01T00:00:00Z") {
  const Decoded decoded =
      Decoder(source("topic = '{platform}'\nrh = '/rh'\n" + keys))
          .decode({"p", R"({"rh": 5, "t": )" + time + "}", parse_time(arrival)});
  return decoded.inputs.empty() ? complaints(decoded).at(0)
                                : format_time(time_of(decoded.inputs[0].input));
}

void expect_silence(const Decoded& decoded, std::string_view payload) {
  EXPECT_THAT(decoded.inputs, IsEmpty()) << payload;
  EXPECT_THAT(complaints(decoded), IsEmpty()) << payload;
}

constexpr const char* kInOslo = "time = '/t'\ntimezone = 'Europe/Oslo'";

TEST(SourceTimes, AZoneAppliesOnlyToTimesWithoutAnOffset) {
  EXPECT_EQ(time_read(kInOslo, R"("2025-01-10T12:00:00")"), "2025-01-10T11:00:00Z");
  EXPECT_EQ(time_read(kInOslo, R"("2025-07-10 12:00")"), "2025-07-10T10:00:00Z");
  EXPECT_EQ(time_read(kInOslo, R"("2025-07-10T12:00:00Z")"), "2025-07-10T12:00:00Z");
  EXPECT_EQ(time_read(kInOslo, R"("2025-07-10T12:00:00-03:00")"), "2025-07-10T15:00:00Z");
  EXPECT_EQ(time_read(kInOslo, "1740989100"), "2025-03-03T08:05:00Z");
  EXPECT_EQ(time_read("time = '/t'\ntimezone = '+05:30'", R"("2025-07-10T12:00:00")"),
            "2025-07-10T06:30:00Z");
  EXPECT_EQ(time_read("time = '/t'", R"("2025-07-10T12:00:00")"), "2025-07-10T12:00:00Z");
}

TEST(SourceTimes, TheArrivalTellsTheTwoPassesOfARepeatedHourApart) {
  const std::string twice = R"("2025-10-26T02:20:00")";
  EXPECT_EQ(time_read(kInOslo, twice, "2025-10-26T00:20:03Z"), "2025-10-26T00:20:00Z");
  EXPECT_EQ(time_read(kInOslo, twice, "2025-10-26T01:19:58Z"), "2025-10-26T01:20:00Z");
  EXPECT_EQ(time_read(kInOslo, twice, "2025-10-27T00:00:00Z"), "2025-10-26T00:20:00Z");
  EXPECT_THAT(time_read(kInOslo, R"("2025-03-30T02:20:00")"), HasSubstr("was skipped"));
}

TEST(SourceTimes, ACountMayHaveAScaleAndAnEpoch) {
  for (const auto& [keys, count] : std::vector<std::pair<std::string, std::string>>{
           {"unit = 'ms', scale = 10", "174098910020"},
           {"scale = 0.1", "17409891002"},
           {"scale = 0.1", "\"17409891002\""},
           {"unit = 'ns', scale = 100", "17409891002000000"},
           {"offset = 946684800", "794304300.2"},
           {"scale = 0.1", "\"2025-03-03T08:05:00.2Z\""}}) {
    EXPECT_EQ(time_read("time = { pointer = '/t', " + keys + " }", count),
              "2025-03-03T08:05:00.200Z");
  }
  EXPECT_THAT(time_read("time = { pointer = '/t', scale = 1e9 }", "1e300"), HasSubstr("neither"));
}

TEST(SourceValues, WordsForNoValueArePassedOver) {
  const DecoderOptions bare = example("bare-numbers");
  const DecoderOptions nested = source("topic = '{platform}'\ntime = '/t'\nrh = '/a'\nzra = '/b'");
  for (const char* word : {"unknown", "Unavailable\n", "\"unknown\"", "None", "UNDEF", "n/a"}) {
    expect_silence(through(bare, "sensors/dock/zra/1", word), word);
    expect_silence(through(nested, "dock", word), word);
    expect_silence(through(nested, "dock", fmt::format(R"({{"a": {0}, "b": {0}}})", word)), word);
    const Decoded rest = through(
        nested, "dock", fmt::format(R"({{"t": 1740989100, "a": {}, "b": {{"1": 3}}}})", word));
    EXPECT_THAT(inputs_of(rest), ElementsAre(current_at(kMeasured, "1", 3))) << word;
    EXPECT_THAT(complaints(rest), IsEmpty()) << word;
  }
  EXPECT_THAT(complaints(through(bare, "sensors/dock/zra/1", "wet")),
              ElementsAre(HasSubstr("\"wet\" is not a number")));
}

TEST(LoRaWan, AnUplinkWithNoPayloadIsPassedOverSilently) {
  for (const char* uplink : {R"({"f_cnt": 9})", R"({"f_port": 2, "frm_payload": ""})",
                             R"({"f_port": 0, "frm_payload": "Bg=="})"}) {
    expect_silence(through(example("things-stack"), "v3/a/devices/d/up",
                           fmt::format(R"({{"uplink_message": {}}})", uplink)),
                   uplink);
  }
  const auto chirpstack = [](std::string_view fields) {
    return through(
        example("chirpstack"), "application/a/device/01/event/up",
        fmt::format(R"({{"deviceInfo": {{"deviceProfileName": "corrosion"}}, {}}})", fields));
  };
  for (const char* fields : {R"("fCnt": 9)", R"("fPort": 0, "data": "")", R"("object": null)",
                             R"("fPort": 1, "data": "", "object": {"valid": false})"}) {
    expect_silence(chirpstack(fields), fields);
  }
  // A missing codec and a misspelt pointer must still show.
  for (const char* fields : {R"("fPort": 1, "data": "qg==")", R"("object": {"rh": 5})"}) {
    EXPECT_THAT(complaints(chirpstack(fields)), ElementsAre(HasSubstr("none of the fields")));
  }
}

TEST(LoRaWan, TwoDevicesOfOneNameAreTwoPlatformsAndOtherProfilesAreNone) {
  std::vector<std::string> platforms;
  for (const auto& [eui, profile] :
       {std::pair("70b3d57e", "corrosion"), std::pair("70b3d57f", "corrosion"),
        std::pair("70b3d580", "fridge")}) {
    const Decoded decoded =
        through(example("chirpstack"), fmt::format("application/a/device/{}/event/up", eui),
                fmt::format(R"({{"time": 1740989100, "object": {{"temperature": 4}}, "deviceInfo":
                        {{"deviceName": "mast", "deviceProfileName": "{}"}}}})",
                            profile));
    for (const AddressedInput& one : decoded.inputs) platforms.push_back(one.platform);
  }
  EXPECT_THAT(platforms, ElementsAre("70b3d57e", "70b3d57f"));
}

}  // namespace
}  // namespace patina::test
