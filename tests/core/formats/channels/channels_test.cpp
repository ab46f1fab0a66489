// Every channel of kChannels goes through every format, so a new row is tested as it is added.

#include <cstdio>

#include <gmock/gmock.h>

#include "core/base/files.h"
#include "core/config/load.h"
#include "core/formats/logs/canonical.h"
#include "core/formats/logs/channel_names.h"
#include "core/store/codec/codec.h"
#include "patina/v1/inputs.pb.h"
#include "tests/core/formats/logs/read_log.h"
#include "tests/core/formats/payloads/decoding.h"

namespace patina::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

Decoded through_source(const std::string& keys, std::string_view payload) {
  const Scratch scratch;
  const std::string file =
      scratch.write("patina.toml", "[[sources]]\ntopic = '{platform}'\n" + keys);
  return Decoder(load_config({.file = file}).decoder).decode({"dock", payload, kMeasured});
}

class EachChannel : public testing::TestWithParam<std::size_t> {
 protected:
  Input reading_of(double value) const {
    Reading reading{.time = kMeasured};
    add_value(reading, channel, panel, value);
    return reading;
  }

  const Channel& channel = kChannels.at(GetParam());
  const std::string panel = channel.is_by_panel() ? "left" : "";
  const Input input = reading_of(42.5);
};

INSTANTIATE_TEST_SUITE_P(Channels, EachChannel, testing::Range<std::size_t>(0, kChannels.size()),
                         [](const auto& one) { return std::string(kChannels.at(one.param).name); });

TEST_P(EachChannel, ComesBackFromJson) {
  EXPECT_THAT(inputs_of(decode_at("dock/readings", to_json(input))), ElementsAre(input));
}

TEST_P(EachChannel, ComesThroughProtobuf) {
  v1::Reading message;
  message.mutable_time()->set_seconds(kMeasured.time_since_epoch() / kSecond);
  const auto* field = v1::Reading::descriptor()->FindFieldByName(std::string(channel.name));
  ASSERT_NE(field, nullptr);
  if (channel.is_by_panel()) {
    auto* entry = v1::Reading::GetReflection()->AddMessage(&message, field);
    entry->GetReflection()->SetString(entry, field->message_type()->map_key(), panel);
    entry->GetReflection()->SetDouble(entry, field->message_type()->map_value(), 42.5);
  } else {
    v1::Reading::GetReflection()->SetDouble(&message, field, 42.5);
  }
  EXPECT_THAT(inputs_of(decode_at("dock/readings/pb", message.SerializeAsString())),
              ElementsAre(input));
}

TEST_P(EachChannel, ComesThroughASourceAndSenml) {
  const std::string key = std::string(channel.name) + (panel.empty() ? "" : "." + panel);
  EXPECT_THAT(inputs_of(through_source(key + " = '/x'", R"({"x": 42.5})")), ElementsAre(input));
  EXPECT_THAT(inputs_of(through_source("format = 'senml'\n" + key + " = 'x'",
                                       R"([{"n": "x", "v": 42.5}])")),
              ElementsAre(input));
}

TEST_P(EachChannel, ComesBackFromTheCanonicalLog) {
  const Scratch scratch;
  const std::string path = scratch.path("log.csv");
  FurtherColumns further;
  further.add(std::get<Reading>(input));
  std::FILE* stream = std::fopen(path.c_str(), "w");
  CanonicalWriter(stream, {"left"}, further).write(std::get<Reading>(input));
  ASSERT_EQ(std::fclose(stream), 0);
  EXPECT_THAT(read_file(path), testing::StartsWith("time,rh,temperature,conductance,zra_left"));
  EXPECT_THAT(read_path(path).inputs, ElementsAre(input));
}

TEST_P(EachChannel, ComesBackFromTheStoreAndLeavesNothingInTheNextReading) {
  const std::vector<std::string> panels = {"right", "left"};
  std::string body;
  Input decoded;
  for (const Input& stored : {input, Input(Reading{.time = kMeasured, .rh = 1})}) {
    store::encode(stored, panels, body);
    store::decode(kMeasured, body, panels, decoded);
    EXPECT_EQ(decoded, stored);
  }
}

TEST_P(EachChannel, TheLargerOfTwoValuesWins) {
  Reconciler reconciler;
  std::vector<Input> passed;
  const InputSink keep = [&passed](const Input& one) { passed.push_back(one); };
  for (const double value : {7.0, 42.5, 8.0}) reconciler.add(reading_of(value), keep);
  reconciler.finish(keep);
  EXPECT_THAT(passed, ElementsAre(input));
  EXPECT_EQ(reconciler.conflicts(), 1);
}

TEST_P(EachChannel, RefusesWhatNoSensorReports) {
  for (const double value : {2 * channel.high, -9999.0}) {
    const Decoded decoded = decode_at("dock/readings", to_json(reading_of(value)));
    EXPECT_THAT(inputs_of(decoded), IsEmpty()) << value;
    EXPECT_THAT(complaints(decoded), ElementsAre(testing::StartsWith(std::string(channel.name))));
    const ReadLog log = read_text(
        fmt::format("time,{}\n2025-03-03T08:05Z,{}\n", column_name(channel, panel), value));
    EXPECT_THAT(log.inputs, IsEmpty()) << value;
    EXPECT_EQ(log.report.rejected, 1);
  }
}

TEST_P(EachChannel, ALogAndASourceConvertEachUnitAlike) {
  const std::string key = std::string(channel.name) + (panel.empty() ? "" : "." + panel);
  for (const Unit& unit : channel.units) {
    const double sent =
        unit.scale == Unit::Scale::kelvin ? 297.3 : shift_decimal(75.3, -unit.exponent);
    const std::string_view name = split(unit.names, '|').front();
    // The air's temperature is a channel of its own only beside another.
    const char* beside = &channel == &kAirTemperatureChannel ? "temperature" : "remarks";
    const ReadLog log = read_text(fmt::format("time,{},{} ({})\n2025-03-03T08:05Z,,{}\n", beside,
                                              column_name(channel, panel), unit.symbol, sent));
    const Decoded decoded =
        through_source(fmt::format("{} = {{pointer = '/x', unit = '{}'}}", key, name),
                       fmt::format(R"({{"x": {}}})", sent));
    const double expected = unit.symbol == "°F" ? 24.056 : (unit.symbol == "K" ? 24.15 : 75.3);
    EXPECT_THAT(log.inputs, ElementsAre(reading_of(expected))) << unit.symbol;
    EXPECT_THAT(inputs_of(decoded), ElementsAre(reading_of(expected))) << unit.symbol;
  }
}

TEST(StoredReadings, KeepTheirFirstBytesAndPassOverChannelsOfALaterRelease) {
  using namespace std::string_literals;
  const std::vector<std::string> panels = {"1"};
  const Input reading = Reading{.time = kMeasured, .rh = 2, .zra = {{"1", 3}}};
  std::string body;
  store::encode(reading, panels, body);
  EXPECT_EQ(body, "\x01\x01\x20\x00\x00\x01\x00\x30"s);

  // Channel 60 has a number, and channel 61 a list of one panel.
  Input decoded;
  store::decode(kMeasured, body + "\x78\x10\x7b\x01\x00\x10"s, panels, decoded);
  EXPECT_EQ(decoded, reading);
  EXPECT_THROW(store::decode(kMeasured, body + "\x78\x10\x78\x10"s, panels, decoded), Error);
}

TEST(FreeCorrosion, IsReadFromAnAcuityExportThatLostItsMicroSigns) {
  const ReadLog log = read_text(
      "Unix Time (s),Test Time (h),Air Temp (C),RH (%),Surface Temp (C),Cond Lo Freq (S),"
      "Cond Hi Freq (S),Galv Corr (A),Free Corr (A),Tot Galv Corr (C),Tot Free Corr (C)\n"
      "1740989100,0,20,81.5,21,0.1,9100,0.42,0.03,1,2\n");
  EXPECT_THAT(
      log.inputs,
      ElementsAre(Input(Reading{kMeasured, 81.5, 21, 9100, {{"1", 0.42}}, {{"1", 0.03}}, 20})));
}

TEST(FreeCorrosion, AColumnThatIsNoCurrentDoesNotStopTheLog) {
  for (const std::string header : {"Free Corrosion Rate", "Free Corr (mV)", "Free corrosion (mpy)",
                                   "Free Corr Mass Loss Rate (g/m2/a)"}) {
    const ReadLog log = read_text("time,zra_1," + header + "\n2025-03-03T08:05Z,0.42,7\n");
    EXPECT_THAT(log.inputs, ElementsAre(Input(Reading{.time = kMeasured, .zra = {{"1", 0.42}}})))
        << header;
    EXPECT_THAT(join(log.report.layout, "\n"), HasSubstr("skipped columns: \"" + header));
  }
}

}  // namespace
}  // namespace patina::test
