// The bytes here are put together by hand, from the specification's field numbers.

#include "core/formats/sparkplug/payload.h"

#include <gmock/gmock.h>
#include <zlib.h>

#include "tests/core/formats/sparkplug/source_fixture.h"
#include "tests/support/errors.h"

namespace patina::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::string varint(std::uint64_t value) {
  std::string bytes;
  for (; value >= 0x80; value >>= 7) bytes += static_cast<char>(value | 0x80);
  return bytes + static_cast<char>(value);
}
std::string number_field(std::uint64_t field, std::uint64_t value) {
  return varint(field << 3) + varint(value);
}
std::string bytes_field(std::uint64_t field, const std::string& bytes) {
  return varint(field << 3 | 2) + varint(bytes.size()) + bytes;
}

std::optional<double> number_in(std::uint64_t datatype, const std::string& fields) {
  const sparkplug::Metric metric =
      sparkplug::decode(bytes_field(2, number_field(4, datatype) + fields), 1000).metrics.at(0);
  return sparkplug::to_number(metric.value, metric.type);
}

TEST(SparkplugPayload, SignedIntegersTravelInUnsignedFields) {
  EXPECT_EQ(number_in(1, number_field(10, 0xe9)), -23);
  EXPECT_EQ(number_in(1, number_field(10, 0xffffffe9)), -23);
  EXPECT_EQ(number_in(2, number_field(10, 0xff85)), -123);
  EXPECT_EQ(number_in(3, number_field(10, 0xffffff85)), -123);
  EXPECT_EQ(number_in(3, number_field(10, ~std::uint64_t{122})), -123);
  EXPECT_EQ(number_in(4, number_field(11, ~std::uint64_t{122})), -123);
  EXPECT_EQ(number_in(5, number_field(10, 0xe9)), 233);
  EXPECT_EQ(number_in(6, number_field(10, 0xff85)), 65'413);
  EXPECT_EQ(number_in(7, number_field(10, 0xffffff85)), 4'294'967'173);
  EXPECT_EQ(number_in(7, number_field(11, 0xffffff85)), 4'294'967'173);
  EXPECT_EQ(number_in(8, number_field(11, std::uint64_t{1} << 63)), 0x1p63);
}

TEST(SparkplugPayload, OtherValues) {
  EXPECT_EQ(number_in(9, "\x65\x3d\x0a\xd7\x3e"), 0.42);
  EXPECT_EQ(number_in(12, bytes_field(15, " 81.5")), 81.5);
  EXPECT_EQ(number_in(3, number_field(7, 1) + number_field(10, 0)), std::nullopt);
  const auto of_quality = [](std::uint64_t code) {
    const std::string properties =
        bytes_field(1, "Quality") + bytes_field(2, number_field(3, code));
    return number_in(3, bytes_field(9, properties) + number_field(10, 5));
  };
  EXPECT_EQ(of_quality(192), 5);
  EXPECT_EQ(of_quality(0), std::nullopt);
  EXPECT_EQ(of_quality(500), std::nullopt);
  EXPECT_THAT(error_from([] { number_in(11, number_field(14, 1)); }), HasSubstr("Boolean"));
  EXPECT_THAT(error_from([] { number_in(0, number_field(10, 1)); }), HasSubstr("is signed"));
  EXPECT_THAT(error_from([] { number_in(16, bytes_field(17, "")); }), HasSubstr("datatype 16"));
}

TEST(SparkplugPayload, IsBoundedHoweverItIsPacked) {
  const auto compressed = [](const std::string& plain) {
    uLongf size = compressBound(plain.size());
    std::string body(size, '\0');
    compress(reinterpret_cast<Bytef*>(body.data()), &size,
             reinterpret_cast<const Bytef*>(plain.data()), plain.size());
    return bytes_field(4, "SPBV1.0_COMPRESSED") + bytes_field(5, body.substr(0, size));
  };
  const auto refusal = [](const std::string& bytes) {
    return error_from([&bytes] { sparkplug::decode(bytes, 1 << 20); });
  };
  EXPECT_EQ(sparkplug::decode(compressed(number_field(3, 9)), 100).seq, 9);
  EXPECT_THAT(refusal(compressed(std::string(2 << 20, 'x'))), HasSubstr("unpacks to over"));
  std::string crowded;
  for (int i = 0; i <= 100'000; ++i) crowded += bytes_field(2, "");
  EXPECT_THAT(refusal(crowded), HasSubstr("over 100000 metrics"));
  std::string nested;
  for (int i = 0; i < 20; ++i) nested = bytes_field(2, bytes_field(18, nested));
  EXPECT_THAT(refusal(nested), HasSubstr("nested"));
}

TEST_F(SparkplugIn, ATemplatesMembersTakeItsNameAndTheirTypesFromTheBirth) {
  const auto air = [](std::uint64_t seconds, const std::string& head, const std::string& member) {
    const std::string members = bytes_field(2, bytes_field(1, "Temperature") + member);
    return number_field(1, 1'740'960'000'000 + 1000 * seconds) +
           bytes_field(2, head + number_field(2, 5) + bytes_field(18, members));
  };
  send({"spBv1.0/quay/DBIRTH/plc/dock",
        air(0, bytes_field(1, "Air"), number_field(4, 2) + number_field(10, 4))});
  restart();
  send({"spBv1.0/quay/DDATA/plc/dock", air(60, "", number_field(10, 0xfffd))});
  EXPECT_EQ(series(kTemperatureChannel), (Series{{0, 4}, {1, -3}}));
  EXPECT_THAT(rejects, ElementsAre());
}

}  // namespace
}  // namespace patina::test
