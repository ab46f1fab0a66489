#include <gmock/gmock.h>

#include "core/base/text.h"
#include "core/formats/table/table.h"
#include "tests/core/formats/table/helpers.h"
#include "tests/support/files.h"

namespace patina::test {
namespace {

struct ReadTimes {
  std::string times;  // With a space between.
  std::string warnings;
};

ReadTimes read_times(const std::string& content, const TableOptions& options = {}) {
  const Table table(Scratch().write("t.csv", content), options);
  std::vector<std::string> texts;
  for (const auto& time : table.times(0)) texts.push_back(time ? format_time(*time) : "none");
  return {join(texts, " "), join(table.warnings(), "\n")};
}

ReadTimes read_cells(const std::vector<std::string>& cells, const TableOptions& options = {}) {
  return read_times("time\tx\n" + join(cells, "\t1\n") + "\t1\n", options);
}

void expect_refusal(const std::vector<std::string>& cells, const std::string& cause,
                    const TableOptions& options = {}) {
  EXPECT_THAT(error_from([&] { read_cells(cells, options); }), testing::HasSubstr(cause));
}

TEST(Times, EveryFormGivesTheSameInstant) {
  for (const char* cell : {"2025-03-13T20:05:00Z",
                           "2025-03-13 20:05",
                           "2025-03-13t20:05:00.000z",
                           "2025-03-13T22:05:00+02:00",
                           "2025-03-14T01:35:00+0530",
                           "2025-03-13 15:05:00 -05",
                           "2025-03-13 20:05:00 UTC",
                           "2025-03-13 21:05:00 CET",
                           "2025-03-13 21:05:00 GMT+1",
                           "2025-03-13 20:05:00,0000001",
                           "20250313T200500Z",
                           "20250313200500",
                           "202503132005",
                           "2025/03/13 20:05:00",
                           "2025.3.13 20:05",
                           "13/03/2025 20:05",
                           "13.3.2025 20.05.00",
                           "13. 3. 2025 20:05",
                           "3/13/2025 8:05 PM",
                           "03/13/25 08:05:00\u202fpm",
                           "3/13/2025, 8:05:00 p.m.",
                           "13-Mar-25 20:05",
                           "13 March 2025 20:05",
                           "Mar 13th, 2025 8:05pm",
                           "Thu, 13 Mar 2025 20:05:00 GMT",
                           "1741896300",
                           "1741896300.0",
                           "1741896300000",
                           "1741896300000000",
                           "1741896300000000000",
                           "1,741,896,300",
                           "1.7418963E+09",
                           "45729.83680555556",
                           "45729,836806",
                           "45729.8368"}) {
    EXPECT_EQ(read_cells({cell}).times, "2025-03-13T20:05:00Z") << cell;
  }
}

TEST(Times, KnowsMidnightNoonAndFractions) {
  EXPECT_EQ(read_cells({"2025-03-13 12:00 AM", "2025-03-13 12:00 PM", "2025-03-13 24:00", "N/A",
                        "2025-03-13", "1741896300250"})
                .times,
            "2025-03-13T00:00:00Z 2025-03-13T12:00:00Z 2025-03-14T00:00:00Z none "
            "2025-03-13T00:00:00Z 2025-03-13T20:05:00.250Z");
}

TEST(Times, RefusesWhatIsNoTime) {
  for (const char* cell :
       {"2025-02-30 08:00", "2025-03-13 25:00", "2025-03-13 13:00 PM", "2025-03-13 08:0",
        "2025-03-13 08:00 IST", "2025-03-13 08:00 +", "13/13/2025", "0000-01-01", "12"}) {
    expect_refusal({"1741896300", "1741896301", cell}, "t.csv:4: time: ");
  }
  expect_refusal({"0", "15000", "30000", "45000"}, "is a plain number, not a date");
  expect_refusal({"1.7419E+09", "1.74191E+09"}, "a spreadsheet has rounded the times");
}

TEST(Times, TheWholeColumnSettlesDayAndMonth) {
  EXPECT_EQ(read_cells({"01/02/2025", "13/02/2025"}).times,
            "2025-02-01T00:00:00Z 2025-02-13T00:00:00Z");
  EXPECT_EQ(read_cells({"01/02/2025", "01/13/2025"}).times,
            "2025-01-02T00:00:00Z 2025-01-13T00:00:00Z");
  EXPECT_EQ(read_cells({"03/03/2025"}).times, "2025-03-03T00:00:00Z");
  expect_refusal({"01/02/2025", "02/02/2025"},
                 "--date-order dmy for 2025-02-01, or mdy for 2025-01-02");
  expect_refusal({"21.04.08", "21.04.09"}, "dmy for 2008-04-21, or ymd for 2021-04-08");
  expect_refusal({"13/02/2025", "02/13/2025"}, "do not all have one order");
  expect_refusal({"02/13/2025"}, "is not a date in the order dmy", {.date_order = "dmy"});
  EXPECT_EQ(read_cells({"21.04.08"}, {.date_order = "ymd"}).times, "2021-04-08T00:00:00Z");
}

TEST(Times, DottedDatesAreDayFirstOnlyIfThatMakesTheShorterRecord) {
  const ReadTimes dotted = read_cells({"08.04.2021", "09.04.2021"});
  EXPECT_EQ(dotted.times, "2021-04-08T00:00:00Z 2021-04-09T00:00:00Z");
  EXPECT_THAT(dotted.warnings, testing::HasSubstr("day first"));
  expect_refusal({"04.08.2021", "04.09.2021"}, "--date-order");
}

TEST(Times, JoinsDateAndClockColumns) {
  for (const char* content :
       {"Date,Time\n13/03/2025,8:05 PM\n", "Time,x,Day\n20:05:00,1,2025-03-13\n",
        "Date,\"Time, GMT+02:00\"\n2025-03-13 00:00:00,22:05\n"}) {
    EXPECT_EQ(read_times(content).times, "2025-03-13T20:05:00Z") << content;
  }
  EXPECT_THAT(error_from([] { read_times("time,x\n08:05,1\n"); }),
              testing::HasSubstr("--column date="));
}

TEST(Times, TheCellsOffsetComesBeforeTheHeadersAndThatBeforeTheOption) {
  const ReadTimes read = read_times("time (UTC-05:00),x\n2025-03-13 15:05,1\n2025-03-13 20:05Z,1\n",
                                    {.timezone = "Asia/Tokyo"});
  EXPECT_EQ(read.times, "2025-03-13T20:05:00Z 2025-03-13T20:05:00Z");
  EXPECT_THAT(read.warnings, testing::HasSubstr("--timezone was not used"));
  EXPECT_EQ(read_cells({"2025-03-13 22:05"}, {.timezone = "+02:00"}).times, "2025-03-13T20:05:00Z");
  expect_refusal({"2025-03-13"}, "did you mean Europe/Rome?", {.timezone = "Europe/Roma"});
}

TEST(Times, SaysWhenUtcIsAssumed) {
  EXPECT_THAT(read_cells({"2025-03-13 20:05"}).warnings, testing::HasSubstr("UTC was assumed"));
  EXPECT_EQ(read_cells({"2025-03-13T20:05:00Z", "1741896300"}).warnings, "");
  EXPECT_EQ(read_cells({"2025-03-13 20:05"}, {.timezone = "UTC"}).warnings, "");
}

TEST(Times, ClocksGoForward) {
  const TableOptions rome{.timezone = "europe/rome"};
  EXPECT_EQ(read_cells({"2025-02-01 12:00", "2025-03-30 01:30", "2025-03-30 03:00"}, rome).times,
            "2025-02-01T11:00:00Z 2025-03-30T00:30:00Z 2025-03-30T01:00:00Z");
  expect_refusal({"2025-03-30 02:30"}, "was skipped when clocks in europe/rome went forward", rome);
}

// The hours and minutes in UTC, for local times on the night that Rome's clocks go back.
std::string in_autumn(const std::string& clock_times) {
  std::vector<std::string> cells;
  for (const auto clock : split(clock_times, ' '))
    cells.push_back("2025-10-26 " + std::string(clock));
  const ReadTimes read = read_cells(cells, {.timezone = "Europe/Rome"});
  std::vector<std::string> utc;
  for (const auto time : split(read.times, ' ')) utc.emplace_back(time.substr(11, 5));
  return join(utc, " ") + (read.warnings.empty() ? "" : " warned");
}

TEST(Times, ClocksGoBack) {
  EXPECT_EQ(in_autumn("01:30 02:00 02:30 02:00 02:30 03:00"),
            "23:30 00:00 00:30 01:00 01:30 02:00");
  EXPECT_EQ(in_autumn("03:00 02:30 02:00 02:30 02:00 01:30"),
            "02:00 01:30 01:00 00:30 00:00 23:30");
  EXPECT_EQ(in_autumn("01:00 02:00 02:00 03:00"), "23:00 00:00 01:00 02:00");
  EXPECT_EQ(in_autumn("01:30 02:00 02:00 02:30 02:00 03:00"),
            "23:30 00:00 00:00 00:30 01:00 02:00");
  EXPECT_EQ(in_autumn("01:30 02:30 03:30"), "23:30 00:30 02:30 warned");
}

}  // namespace
}  // namespace patina::test
