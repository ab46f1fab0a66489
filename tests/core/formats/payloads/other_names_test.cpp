// Fields that come under other names than Patina's own.

#include <array>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/core/formats/payloads/decoding.h"

namespace patina::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;
using testing::StartsWith;

Decoded batch_with(std::string_view key, std::string_view first, std::string_view second) {
  return decode_at(
      "dock/readings",
      fmt::format(R"([{{"{0}": {1}, "rh": 1}}, {{"{0}": {2}, "rh": 2}}])", key, first, second));
}

TEST(OtherNames, TheUsualNamesOfATimeAreTaken) {
  for (const char* key : {"ts", "timestamp", "@timestamp", "Time", "date_time", "measuredAt"}) {
    const Decoded decoded = batch_with(key, "1740989100000", R"("2025-03-03T09:06:00+01:00")");
    EXPECT_THAT(inputs_of(decoded),
                ElementsAre(Reading{kMeasured, 1}, Reading{kMeasured + kMinute, 2}))
        << key;
    EXPECT_THAT(decoded.unknown_fields, IsEmpty()) << key;
  }
  EXPECT_THAT(inputs_of(decode_at("dock/1/growth", R"({"ts": 1740989100, "value": 3})")),
              ElementsAre(Growth{kMeasured, "1", 3}));
  EXPECT_THAT(inputs_of(decode_at("dock/readings", R"({"ts": 1e9, "time": 1740989100, "rh": 3})")),
              ElementsAre(Reading{kMeasured, 3}));
}

TEST(OtherNames, ABatchWhoseTimesAreInDoubtIsRejectedByTheFieldsName) {
  for (const auto& [key, value] :
       std::vector<std::pair<std::string, std::string>>{{"when", "1740989100"},
                                                        {"ts", "86400"},
                                                        {"date", R"("2025-03-03")"},
                                                        {"timestamp", R"("03/03/2025 08:05")"}}) {
    const Decoded decoded = batch_with(key, value, value);
    EXPECT_THAT(decoded.inputs, IsEmpty()) << key;
    EXPECT_THAT(complaints(decoded),
                ElementsAre(StartsWith("[0]." + key + ": "), StartsWith("[1]." + key + ": ")));
  }
}

TEST(OtherNames, WhatHasNoSureTimeStillTakesItsArrival) {
  for (const char* payload : {R"({"ts": 86400, "rh": 1})", R"([{"when": 1740989100, "rh": 1}])",
                              R"({"Time": "2025-03-03T00:05:00", "rh": 1})"}) {
    EXPECT_THAT(inputs_of(decode_at("dock/readings", payload)), ElementsAre(Reading{kArrived, 1}));
  }
  EXPECT_THAT(inputs_of(batch_with("battery", "3.1", "3.0")),
              ElementsAre(Reading{kArrived, 1}, Reading{kArrived, 2}));
}

TEST(OtherNames, ProtobufsOwnJsonGivesTheSameInputs) {
  const std::vector<std::array<std::string, 3>> cases = {
      {"readings", R"({"airTemperature": 9, "freeCorrosion": {"a": 0.5}})",
       R"({"air_temperature": 9, "free_corrosion": {"a": 0.5}})"},
      {"1/thickness", R"({"originalMm": 8, "thicknessMm": [7.5]})",
       R"({"original_mm": 8, "thickness_mm": [7.5]})"},
      {"1/thickness", R"({"originalIn": 0.5, "thicknessIn": [0.25]})",
       R"({"original_mm": 12.7, "thickness_mm": [6.35]})"},
      {"1/scan",
       R"({"width": 1, "height": 2, "values": ["NaN", 4], "covariates": {"c": {"values": [5, 6]}}})",
       R"({"width": 1, "height": 2, "values": [null, 4], "covariates": {"c": [5, 6]}})"}};
  for (const auto& [topic, protobufs, ours] : cases) {
    const Decoded decoded = decode_at("dock/" + topic, protobufs);
    EXPECT_THAT(inputs_of(decoded), ElementsAre(inputs_of(decode_at("dock/" + topic, ours)).at(0)));
    EXPECT_THAT(complaints(decoded), IsEmpty());
  }
}

}  // namespace
}  // namespace patina::test
