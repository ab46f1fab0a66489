#include <cmath>
#include <filesystem>
#include <numeric>
#include <set>

#include <gmock/gmock.h>
#include <malloc.h>
#include <rapidcheck/gtest.h>

#include "core/formats/logs/canonical.h"
#include "tests/core/formats/logs/read_log.h"

namespace patina::test {
namespace {

using testing::ElementsAre;

constexpr int kStart = 1'741'852'800;

// A row for each of `seconds` after the start, with a current in three decimals.
std::string log_at(const std::vector<int>& seconds) {
  std::string text = "time,rh,zra_1\n";
  for (const int second : seconds)
    text += fmt::format("{},{},0.{:03}\n", kStart + second, 50, second % 1000);
  return text;
}

std::vector<int> first_seconds(int count) {
  std::vector<int> seconds(count);
  std::iota(seconds.begin(), seconds.end(), 0);
  return seconds;
}

TEST(BadRows, AreNamedAndTheGoodValuesGoThrough) {
  const ReadLog log = read_text(
      "time,rh,temperature,zra_1,zra_a/b\n"
      "2025-03-13T08:00:00Z,400,20,0.1,1\n"
      "2025-03-13T08:01:00Z,50,warm,inf,1\n"
      "2025-03-13T08:02:00Z,NaN,21,-9999,1\n"
      "2025-03-13T08:61:00Z,50,20,0.1,1\n"
      ",50,20,0.1,1\n"
      "2025-03-13T08:05:00Z,50,20,5,0.1,1\n"
      "2025-03-13T08:06:00Z,50,0.1\n"
      "\"2025-03-13T08:07:00Z,50,20,0.1,1\n"
      "2025-03-13T08:08:00Z,51,22,0.2,1\n");
  EXPECT_THAT(log.rejects(),
              ElementsAre(testing::StartsWith("log.csv:1: zra_a/b: the name"),
                          "log.csv:2: rh: 400 % is outside 0 to 110 %",
                          "log.csv:3: temperature: \"warm\" is not a number",
                          "log.csv:3: zra_1: \"inf\" is not a number",
                          "log.csv:4: zra_1: -9999 is a logger's code for no value",
                          "log.csv:5: time: \"2025-03-13T08:61:00Z\" is not a date and time",
                          "log.csv:6: time: the row has values but no time",
                          testing::StartsWith("log.csv:7: the row has 6 cells and the header 5"),
                          "log.csv:8: the row has only 3 of 5 cells",
                          "log.csv:9: a quote is opened and never closed"));
  const Time start = *parse_time("2025-03-13T08:00Z");
  EXPECT_EQ(log.json(),
            (ReadLog{{Reading{start, {}, 20, {}, {{"1", 0.1}}}, Reading{start + kMinute, 50},
                      Reading{start + 2 * kMinute, {}, 21},
                      Reading{start + 8 * kMinute, 51, 22, {}, {{"1", 0.2}}}}}
                 .json()));
}

TEST(BadRows, AreAllCountedThoughOnlyTheFirstAreKept) {
  std::string text = "time,rh\n";
  for (int row = 0; row < 1000; ++row) text += fmt::format("{},400\n", kStart + row);
  const ReadLog log = read_text(text);
  EXPECT_EQ(log.report.rejected, 1000U);
  EXPECT_LT(log.report.rejects.size(), 1000U);
  EXPECT_THAT(log.warnings(), testing::HasSubstr("has no readings"));
}

TEST(BadRows, DittoMarksDoNotSwallowRowsUnseen) {
  const ReadLog log =
      read_text("time,rh,note\n1741852800,50,wet\n1741852801,51,\"\n1741852802,52,\"\n");
  EXPECT_EQ(log.inputs.size() + log.report.rejected, 3U);
}

TEST(BadRows, AWriterThatDropsEmptyEndsIsUnderstood) {
  const ReadLog log =
      read_text("time,rh,note\n1741852800,50\n1741852801,51\n1741852802,52,wet\n1741852803,53\n");
  EXPECT_EQ(log.inputs.size(), 4U);
  EXPECT_THAT(log.warnings(), testing::HasSubstr("fewer cells"));
}

TEST(BadRows, ASecondHeaderWithOtherColumnsIsRefused) {
  EXPECT_THAT(
      refusal_of("time,rh,temperature\n1741852800,50,20\ntime,temperature,rh\n1741852801,20,50\n"),
      testing::HasSubstr("log.csv:3: a second header"));
}

TEST(CutOff, WhereverTheFileEndsNoWrongValueComesThrough) {
  std::string time_last = "zra_1,time\n";
  for (const int second : first_seconds(12))
    time_last += fmt::format("4.20e-01,{}\n", kStart + second);
  std::vector<int> seconds = first_seconds(12);
  seconds.back() = 777;
  for (const std::string& text : {log_at(seconds), time_last}) {
    const ReadLog whole = read_text(text);
    for (std::size_t size = text.rfind('\n', text.size() - 2) + 2; size < text.size() - 1; ++size) {
      const ReadLog cut = read_text(text.substr(0, size));
      const bool like_empty_cell = text.substr(0, size).ends_with(",50,");
      EXPECT_EQ(cut.report.rejected, like_empty_cell ? 0U : 1U) << text.substr(0, size);
      for (std::size_t i = 0; i < cut.inputs.size(); ++i) {
        EXPECT_EQ(cut.reading(i).time, whole.reading(i).time);
        EXPECT_TRUE(cut.reading(i).zra.empty() || cut.reading(i).zra == whole.reading(i).zra);
      }
    }
  }
}

TEST(CutOff, ANumberThatMayBeWholeIsKeptWithAWarning) {
  const ReadLog log = read_text("time,zra_1\n1741852800,0.5\n1741852801,0.42");
  EXPECT_EQ(log.reading(1).zra.at(0).value, 0.42);
  EXPECT_THAT(log.warnings(), testing::HasSubstr("log.csv:3: the last line has no line end"));
}

TEST(CutOff, GzipGivesItsWholeRows) {
  const std::string bytes = gzipped(log_at(first_seconds(2000)));
  const ReadLog log = read_text(bytes.substr(0, bytes.size() / 2));
  EXPECT_GT(log.inputs.size(), 500U);
  EXPECT_THAT(log.rejects(), ElementsAre(testing::HasSubstr("the gzip data is cut off")));
}

RC_GTEST_PROP(Merging, AnySplitOrderOrRepetitionGivesTheSameReadings, (bool sorted)) {
  const auto some_seconds =
      rc::gen::nonEmpty(rc::gen::container<std::vector<int>>(rc::gen::inRange(0, 60)));
  const Scratch scratch;
  std::vector<std::string> paths;
  std::set<int> all;
  for (int files = *rc::gen::inRange(1, 5); files > 0; --files) {
    std::vector<int> seconds = *some_seconds;
    if (sorted) std::ranges::sort(seconds);
    all.insert(seconds.begin(), seconds.end());
    paths.push_back(scratch.write(fmt::format("{}.csv", files), log_at(seconds)));
  }
  const Logs logs(paths, {.platform = "quay"});
  const ReadLog log = read_platform(logs, "quay");
  RC_ASSERT(log.json() == read_text(log_at({all.begin(), all.end()})).json());
  RC_ASSERT(log.started_over <= (sorted ? 0 : 1));
  RC_ASSERT(read_platform(logs, "quay").started_over == 0);
}

TEST(Platforms, AreTheStemsOfAFoldersLogs) {
  const Scratch scratch;
  std::filesystem::create_directory(scratch.path("logs"));
  scratch.write("logs/b.CSV", kCleanLog);
  scratch.write("logs/a.1.csv.gz", gzipped(std::string(kCleanLog)));
  for (const char* other : {"logs/panels.csv", "logs/.c.csv", "logs/photo.jpg"})
    scratch.write(other, "x");
  EXPECT_THAT(Logs({scratch.path("logs")}, {}).platforms(), ElementsAre("a.1", "b"));
  EXPECT_THAT(Logs({scratch.path()}, {}).platforms(), ElementsAre("a.1", "b"));
  EXPECT_THAT(error_from([&] { Logs({scratch.write("#2.csv", kCleanLog)}, {}); }),
              testing::HasSubstr("--platform"));
  EXPECT_THAT(error_from([&] { Logs({scratch.path("none.csv")}, {}); }),
              testing::HasSubstr("No such file"));
}

TEST(Platforms, AndPanelsMayBeColumns) {
  const Scratch scratch;
  const std::string path =
      scratch.write("long.csv",
                    "time,platform,panel,zra\n1741852800,a,left,1\n1741852800,b,left,2\n"
                    "1741852800,a,right,3\n1741852800,c/d,left,4\n1741852800,b,,5\n");
  const Logs logs({path}, {});
  ASSERT_THAT(logs.platforms(), ElementsAre("a", "b"));
  EXPECT_THAT(read_platform(logs, "a").reading(0).zra,
              ElementsAre(PanelValue{"left", 1}, PanelValue{"right", 3}));
  EXPECT_THAT(read_platform(logs, "a").rejects(),
              ElementsAre(testing::StartsWith("long.csv:5: platform")));
  EXPECT_THAT(read_platform(logs, "b").rejects(),
              ElementsAre("long.csv:6: panel: the name is empty"));
  EXPECT_THAT(Logs({path}, {.platform = "b"}).platforms(), ElementsAre("b"));
}

std::size_t heap_in_use() {
  const struct mallinfo2 heap = mallinfo2();
  return heap.uordblks + heap.hblkhd;
}

TEST(Platforms, OfOneFileEachGetWhatTheyWouldAlone) {
  constexpr int kPlatforms = 7;
  constexpr int kRows = 600;  // Each platform fills several blocks of the temporary file.
  std::string text = "platform,time,rh,zra_b,zra_a\n";
  for (int row = 0; row < kPlatforms * kRows; ++row) {
    text += fmt::format("p{},{},{},{},{}\n", row % kPlatforms, 1'700'000'000 + row,
                        row % 500 == 3 ? 400 : row % 100, 1.0 / (row + 1), row % 5);
  }
  text += "all-bad,1700000000,400,,\n";
  const Scratch folder;
  const std::string path = folder.write("fleet.csv", text);
  const Logs together({path}, {});
  ASSERT_EQ(together.platforms().size(), kPlatforms + 1);
  std::vector<ReadLog> alone;
  for (const std::string& platform : together.platforms()) {
    alone.push_back(read_platform(Logs({path}, {.platform = platform}), platform));
  }

  std::filesystem::remove(path);  // So it cannot be read again for each platform.
  for (std::size_t i = 0; i < alone.size(); ++i) {
    const ReadLog log = read_platform(together, together.platforms()[i]);
    EXPECT_EQ(log.inputs.size(), i == 0 ? 0 : kRows);
    EXPECT_EQ(log.json(), alone[i].json());
    EXPECT_FALSE(log.rejects().empty());
    EXPECT_EQ(log.rejects(), alone[i].rejects());
  }
}

TEST(Memory, DoesNotGrowWithALogThatIsInOrder) {
  const auto peak_for = [](int rows) {
    const Scratch scratch;
    const std::string path = scratch.write("log.csv", log_at(first_seconds(rows)));
    const std::size_t before = heap_in_use();
    std::size_t peak = before;
    int count = 0;
    const auto watch = [&](const Input&) {
      peak = ++count % 500 == 0 ? std::max(peak, heap_in_use()) : peak;
    };
    Logs({path}, {}).read("log", watch, [] {});
    return peak - before;
  };
  const std::size_t small = peak_for(20'000);
  if (small == 0) GTEST_SKIP() << "this build's allocator does not report its use";
  EXPECT_LT(peak_for(200'000), small + small / 10);
}

RC_GTEST_PROP(Canonical, ReadsBackExactly, ()) {
  const std::vector<std::string> pieces = {"a",     "A", "1",       " ",      "_",    ",",  "\"",
                                           "'",     "=", "-",       ";",      "µ",    "nA", "(mA)",
                                           " (µA)", "[", "current", "\u00a0", "（A）"};
  const auto names = rc::gen::map(
      rc::gen::resize(5, rc::gen::nonEmpty(rc::gen::container<std::vector<std::string>>(
                             rc::gen::elementOf(pieces)))),
      [](const auto& parts) { return join(parts, ""); });
  const auto panels = *rc::gen::resize(6, rc::gen::container<std::set<std::string>>(names));
  const auto fraction = [] {
    return *rc::gen::resize(100, rc::gen::inRange(0, 1'000'000)) / 999'983.0;
  };

  ReadLog written;
  const Scratch scratch;
  std::FILE* stream = std::fopen(scratch.path("log.csv").c_str(), "w");
  CanonicalWriter writer(stream, {panels.begin(), panels.end()});
  for (int row = 0; row < 3; ++row) {
    Reading reading{*from_unix_seconds(kStart + row * 10.0 + fraction()),
                    2 + 90 * fraction(),
                    {},
                    1e8 / 2 * fraction()};
    for (const std::string& panel : panels) {
      const double microamps = (fraction() - 0.5) * std::pow(10.0, *rc::gen::inRange(-12, 6));
      if (*rc::gen::arbitrary<bool>()) reading.zra.push_back({panel, microamps});
    }
    writer.write(reading);
    written.inputs.emplace_back(reading);
  }
  std::fclose(stream);
  RC_ASSERT(read_path(scratch.path("log.csv")).json() == written.json());
}

}  // namespace
}  // namespace patina::test
