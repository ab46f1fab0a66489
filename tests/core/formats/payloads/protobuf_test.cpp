#include <gmock/gmock.h>
#include <google/protobuf/text_format.h>

#include "patina/v1/inputs.pb.h"
#include "patina/v1/outputs.pb.h"
#include "tests/core/formats/payloads/decoding.h"

namespace patina::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

template <class Proto>
std::string bytes_of(const std::string& text) {
  Proto proto;
  EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(text, &proto)) << text;
  return proto.SerializeAsString();
}

// Both alone and in a batch, the binary form must say what the JSON says.
template <class Proto, class Batch>
void expect_same(const std::string& path, const std::string& text, const std::string& json) {
  const Decoded expected = decode_at(path, json);
  ASSERT_EQ(expected.inputs.size(), 1) << json;
  for (const std::string& bytes :
       {bytes_of<Proto>("id: 'x' " + text), bytes_of<Batch>("id: 'x' readings {" + text + "}")}) {
    const Decoded decoded = decode_at(path + "/pb", bytes);
    EXPECT_EQ(decoded.inputs, expected.inputs) << text;
    EXPECT_THAT(complaints(decoded), IsEmpty());
    EXPECT_EQ(decoded.id, "x");
  }
}

TEST(ProtobufInput, EveryChannelEqualsItsJson) {
  expect_same<v1::Reading, v1::ReadingBatch>(
      "p/readings",
      "time {seconds: 1740989100 nanos: 250000000} temperature: 0 "
      "zra {key: 'b' value: 0} zra {key: 'a' value: 2}",
      R"({"time": 1740989100.25, "temperature": 0, "zra": {"a": 2, "b": 0}})");
  expect_same<v1::MetalLoss, v1::MetalLossBatch>("p/1/metal-loss", "value: 0 temperature: 5",
                                                 R"({"value": 0, "temperature": 5})");
  expect_same<v1::Growth, v1::GrowthBatch>("p/pb/growth", "value: 2", R"({"value": 2})");
  expect_same<v1::Thickness, v1::ThicknessBatch>(
      "p/1/thickness", "original_in: 0.5 thickness_in: [0.3]",
      R"({"original_mm": 12.7, "thickness_mm": [7.62]})");
  expect_same<v1::Scan, v1::ScanBatch>(
      "p/1/scan",
      "width: 2 height: 1 values: [1, nan] covariates {key: 'c' value {values: [3, 4]}}",
      R"({"width": 2, "height": 1, "values": [1, null], "covariates": {"c": [3, 4]}})");
  expect_same<v1::Inspection, v1::InspectionBatch>("p/1/inspection", "finding: 'recoated'",
                                                   R"({"finding": "Recoated"})");
}

TEST(ProtobufInput, OneBadItemLeavesTheRest) {
  const std::string damaged_item = "\x7a\x02\x11\x01";  // A double cut off after one byte.
  const Decoded decoded = decode_at(
      "p/readings/pb",
      damaged_item + bytes_of<v1::ReadingBatch>("readings {rh: nan temperature: 3} readings {} "
                                                "readings {time {nanos: -1} rh: 1} id: 'x'"));
  EXPECT_THAT(inputs_of(decoded), ElementsAre(Reading{kArrived, {}, 3}));
  EXPECT_THAT(complaints(decoded),
              ElementsAre("[0]: is not a valid patina.v1.Reading", "[1].rh: is not a finite number",
                          HasSubstr("[2]: holds no value"), HasSubstr("[3].time: is outside")));
  EXPECT_EQ(decoded.id, "x");
}

TEST(ProtobufInput, ACutMessageAndJsonAreRejected) {
  const std::string whole = bytes_of<v1::ReadingBatch>("readings {rh: 1}");
  for (const std::string& bytes :
       {whole.substr(0, whole.size() - 1), std::string(R"({"rh": 1})")}) {
    EXPECT_THAT(complaints(decode_at("p/readings/pb", bytes)),
                ElementsAre("is not a valid patina.v1.Reading"));
  }
}

TEST(ProtobufInput, AnAbsentValueIsNotZero) {
  EXPECT_THAT(complaints(decode_at("p/1/growth/pb", bytes_of<v1::Growth>("time {seconds: 5}"))),
              ElementsAre("value: is missing"));
}

TEST(ProtobufOutput, AForecastKeepsZerosAndLeavesOutTheUnknown) {
  Forecast forecast{"dock", "1", Kind::coating, kMeasured + Duration(5)};
  forecast.details.add("corrosion_events", 0).add("charge_c", 1.5);
  EXPECT_EQ(to_protobuf(Schema::forecast, to_record(forecast)),
            bytes_of<v1::Forecast>(
                "platform: 'dock' panel: '1' kind: 'coating' state: 'learning' state_code: 0 "
                "as_of {seconds: 1740989100 nanos: 5000000} calibrated: false "
                "corrosion_events: 0 charge_c: 1.5"));
}

TEST(ProtobufOutput, EveryNoticeFitsItsSchema) {
  const Record event = to_record(EventNotice{"p", "1", {kMeasured, EventType::hybrid, 2}, true});
  EXPECT_EQ(to_protobuf(Schema::event, event),
            bytes_of<v1::Event>("id: '" + *event.get<std::string>("id") +
                                "' platform: 'p' panel: '1' time {seconds: 1740989100} "
                                "type: 'hybrid' mark: 2 retracted: true"));
  EXPECT_EQ(to_protobuf(Schema::alarm, to_record(Alarm{"p",
                                                       "1",
                                                       "growth",
                                                       {},
                                                       kMeasured,
                                                       "soon",
                                                       Alarm::Cause::overdue,
                                                       {{kMeasured, "Ann"}}})),
            bytes_of<v1::Alarm>("platform: 'p' panel: '1' kind: 'growth' severity: 'warning' "
                                "time {seconds: 1740989100} text: 'soon' cause: 'overdue' "
                                "acknowledged_at {seconds: 1740989100} acknowledged_by: 'Ann'"));
  EXPECT_EQ(
      to_protobuf(Schema::status, to_record(PlatformStatus{"p", kMeasured, true, {"a", "b"}, 1})),
      bytes_of<v1::PlatformStatus>(
          "platform: 'p' last_reading {seconds: 1740989100} "
          "stale: true faults: ['a', 'b'] past_faults: 1 conflicts: 0 set_aside: 0"));
  EXPECT_EQ(to_protobuf(Schema::receipt, to_record(Receipt{"x", 1, 2, 0})),
            bytes_of<v1::Receipt>("id: 'x' stored: 1 repeated: 2 rejected: 0"));
}

TEST(ProtobufOutput, AFieldOutsideTheSchemaIsAProgrammingError) {
  EXPECT_THROW(to_protobuf(Schema::receipt, Record().add("colour", 1)), std::logic_error);
  EXPECT_THROW(to_protobuf(Schema::receipt, Record().add("stored", 1.5)), std::logic_error);
  EXPECT_THROW(to_protobuf(Schema::status, Record().add("faults", "one")), std::logic_error);
}

}  // namespace
}  // namespace patina::test
