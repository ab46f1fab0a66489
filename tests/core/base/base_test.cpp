#include <ctime>
#include <deque>
#include <map>

#include <gmock/gmock.h>

#include "core/base/archive.h"
#include "core/base/endpoint.h"
#include "core/base/files.h"
#include "core/base/keys.h"
#include "core/base/parallel.h"
#include "core/base/random.h"
#include "core/base/text.h"
#include "core/base/time.h"
#include "tests/support/errors.h"
#include "tests/support/files.h"

namespace patina {
namespace {

using test::error_from;
using testing::HasSubstr;

TEST(Time, AgreesWithTheCLibrary) {
  Random random(1);
  for (int i = 0; i < 1000; ++i) {
    const auto seconds = static_cast<std::time_t>(random.below(4'000'000'000));
    std::tm parts{};
    std::array<char, 32> text{};
    std::strftime(text.data(), text.size(), "%FT%TZ", gmtime_r(&seconds, &parts));
    EXPECT_EQ(format_time(Time(seconds * kSecond)), text.data());
    EXPECT_EQ(parse_time(text.data()), Time(seconds * kSecond));
  }
}

TEST(Time, ReadsOffsetsAndFractions) {
  EXPECT_EQ(parse_time("2025-03-03T10:05:00+02:00"), parse_time("2025-03-03 08:05"));
  EXPECT_EQ(parse_time("2025-03-03T02:35:00-0530"), parse_time("2025-03-03t08:05:00z"));
  EXPECT_EQ(format_time(*parse_time("2025-03-03T08:05:00.123456789Z")), "2025-03-03T08:05:00.123Z");
}

TEST(Time, RefusesWhatIsNoTime) {
  for (const char* text : {"", "2025-02-30", "2025-03-03T24:00:00Z", "2025-03-03T08", "03/03/2025",
                           "2025-03-03T08:05:00Zulu", "0000-01-01"}) {
    EXPECT_EQ(parse_time(text), std::nullopt) << text;
  }
  EXPECT_EQ(from_unix_seconds(1e300), std::nullopt);
}

TEST(Durations, ReadBackAsWritten) {
  for (const char* text : {"250ms", "30s", "90m", "12h", "14d", "10950d"}) {
    EXPECT_EQ(format_duration(*parse_duration(text)), text);
  }
  EXPECT_EQ(parse_duration("1.5h"), 90 * kMinute);
  for (const char* text : {"12", "h", "-1h", "1e99d", "3 fortnights"}) {
    EXPECT_EQ(parse_duration(text), std::nullopt) << text;
  }
}

TEST(Text, PrintableKeepsLettersAndEscapesTheRest) {
  EXPECT_EQ(printable("µS\n\x1b[2J\xff"), "µS\\x0a\\x1b[2J\\xff");
  EXPECT_EQ(printable("ééé", 3), "éé…");
  EXPECT_FALSE(is_utf8("\xc0\xaf"));
  EXPECT_FALSE(is_utf8("\xed\xa0\x80"));
}

TEST(Keys, NameTheKeyAndWhatItTakes) {
  double floor = 0;
  Duration gap{};
  Keys keys;
  keys.add("zra.floor_ua", floor, {0, 1}, "");
  keys.add("max_gap", gap, kMinute, "");
  keys.set({"zra.floor_ua", "0.5"});
  EXPECT_EQ(floor, 0.5);
  EXPECT_EQ(error_from([&] {
              keys.set({"zra.floor_ua", "2"});
            }),
            "zra.floor_ua must be at most 1, not \"2\"");
  EXPECT_THAT(error_from([&] { keys.set({"max_gap", "12"}); }), HasSubstr("such as 90m"));
  EXPECT_THAT(error_from([&] { keys.set({"zra.flor", "1"}); }), HasSubstr("\"zra.floor_ua\""));
  EXPECT_THAT(error_from([&] {
                keys.set({"zra.floors.max_gap", "1"});
              }),
              HasSubstr("is \"max_gap\""));
}

TEST(Archive, RestoresWhatItWroteAndRefusesLess) {
  using State = std::map<std::string, std::pair<std::optional<Time>, std::deque<double>>>;
  const State written = {{"a", {Time(kDay), {1.5, -2}}}, {"", {}}};
  ArchiveWriter writer;
  writer(written);
  const std::string bytes = writer.take();

  State read;
  ArchiveReader whole(bytes);
  whole(read);
  EXPECT_EQ(read, written);
  for (std::size_t size = 0; size < bytes.size(); ++size) {
    ArchiveReader part(std::string_view(bytes).substr(0, size));
    EXPECT_THROW(part(read), Error);
  }
}

TEST(ParallelFor, VisitsEachOnceAndRethrowsTheFirstFailure) {
  std::vector<int> visits(100);
  parallel_for(visits.size(), [&](std::size_t i) { ++visits[i]; });
  EXPECT_THAT(visits, testing::Each(1));
  const auto fail_from_seven = [](std::size_t i) {
    if (i >= 7) throw Error("{}", i);
  };
  EXPECT_EQ(error_from([&] { parallel_for(100, fail_from_seven); }), "7");
}

TEST(Random, IsSplitMix64) {
  EXPECT_EQ(Random(1234567)(),
            6457827717110365317U);  // The reference implementation's first output.
}

TEST(Files, ErrorsNameTheFileAndTheCause) {
  const test::Scratch folder;
  write_file(folder.path("a"), "text");
  EXPECT_EQ(read_file(folder.path("a")), "text");
  EXPECT_THAT(error_from([&] { write_file(folder.path("b/c"), ""); }),
              HasSubstr("b/c: No such file"));
  EXPECT_THAT(error_from([&] { read_file(folder.path()); }), HasSubstr("Is a directory"));
}

TEST(Endpoints, HaveAHostAndAWholePort) {
  EXPECT_EQ(parse_endpoint("[::1]:80")->host, "::1");
  EXPECT_EQ(parse_endpoint("gateway:65535")->port, 65535);
  for (const char* text :
       {"gateway", ":80", "a:", "a:1e3", "a:80.5", "a:-1", "a:65536", "a/b:80"}) {
    EXPECT_FALSE(parse_endpoint(text)) << text;
  }
}

}  // namespace
}  // namespace patina
