#include <fmt/core.h>
#include <gmock/gmock.h>

#include "core/base/files.h"
#include "tests/tools/cli/results.h"

namespace patina::test {
namespace {

class AnalyzeThickness : public testing::Test {
 protected:
  Finished attempt(const std::string& table, std::vector<std::string> options) const {
    options.insert(options.begin(),
                   {"analyze", "thickness", scratch.write("plate.csv", table), "--format", "json"});
    return run_patina(options);
  }
  Record analyze(const std::string& table, const std::vector<std::string>& options) const {
    const Finished finished = attempt(table, options);
    EXPECT_EQ(finished.status, 0) << finished.err;
    return parse_json_lines(finished.out).at(0);
  }

  const std::string plate = "value\n7.1\n6.9\n7.0\n7.3\n6.7\n7.0\n";
  Scratch scratch;
};

TEST_F(AnalyzeThickness, GivesDepthWithAndWithoutGaugeError) {
  const Record corrected =
      analyze(plate, {"--original", "8", "--limit", "6.711", "--reference", "1", "--precision",
                      "0.1", "--report", scratch.path("report.html")});
  EXPECT_NEAR(number(corrected, "classical_mean"), 1, 1e-9);
  EXPECT_NEAR(number(corrected, "depth_mean"), 1.289, 0.03);
  EXPECT_NEAR(number(corrected, "p_limit_reached"), 0.5, 0.06);
  EXPECT_GT(number(corrected, "accuracy_index"), 1);
  EXPECT_THAT(*corrected.get<std::string>("reason"), testing::HasSubstr("No number of readings"));
  EXPECT_THAT(read_file(scratch.path("report.html")), testing::HasSubstr("Plain average"));

  const Record gauged = analyze(plate, {"--original", "8", "--no-gauge-error"});
  EXPECT_EQ(number(gauged, "depth_mean"), number(corrected, "uncorrected_mean"));
  EXPECT_LT(number(gauged, "depth_sd_low"), 0.2);
  EXPECT_GT(number(gauged, "depth_sd_high"), 0.2);
}

TEST_F(AnalyzeThickness, TakesInchesHoweverTheyAreMarked) {
  for (const char* header : {"inches", "value (in)", "thickness_in"}) {
    const Record record =
        analyze(header + std::string("\n0.3\n0.31\n0.32\n"), {"--original", "0.35in"});
    EXPECT_NEAR(number(record, "classical_mean"), 0.04 * 25.4, 1e-9) << header;
  }
  const Record record =
      analyze("value\n0.3\n0.31\n0.32\n", {"--original", "8.89", "--unit", "value=in"});
  EXPECT_NEAR(number(record, "classical_mean"), 0.04 * 25.4, 1e-9);
}

TEST_F(AnalyzeThickness, RepeatedSurveysGiveAWindowOnTheTablesAxis) {
  std::string table = "time,value\n";
  for (int i = 0; i < 90; ++i) {
    const int year = 5 * (i % 3);
    table += fmt::format("{},{}\n", 2010 + year, 7.5 - 0.1 * year + 0.02 * (i % 5 - 2));
  }
  const Record record = analyze(table, {"--original", "8", "--limit", "6", "--no-gauge-error"});
  EXPECT_NEAR(number(record, "rate"), 0.1, 1e-3);
  EXPECT_NEAR(number(record, "t50"), 2025, 0.1);
}

TEST_F(AnalyzeThickness, RefitsTheGaugeFromBothSides) {
  std::string table = "value,other_side\n";
  for (int i = 1; i <= 10; ++i) table += fmt::format("{},{}\n", 8 - 0.19 * i, 8 - 0.21 * i);
  const Record record = analyze(table, {"--original", "8", "--refit-gauge"});
  EXPECT_NEAR(number(record, "gauge_scale"), 0.1, 1e-6);
  EXPECT_NEAR(number(record, "gauge_exponent"), 1, 1e-6);
  EXPECT_NEAR(number(record, "depth_mean") / number(record, "uncorrected_mean"), 1.1, 0.02);
}

TEST_F(AnalyzeThickness, EachPlateHasItsOwnOriginalAndItsOwnFault) {
  const Finished finished =
      attempt("plate,original,value\na,8,7\na,8,7.2\na,8,7.4\nb,6,5\n", {"--by", "plate"});
  const std::vector<Record> records = parse_json_lines(finished.out);
  ASSERT_EQ(records.size(), 2U) << finished.err;
  EXPECT_NEAR(number(records[0], "classical_mean"), 0.8, 1e-9);
  EXPECT_THAT(*records[1].get<std::string>("reason"), testing::HasSubstr("at least 3"));
}

TEST_F(AnalyzeThickness, NamesTheCauseOfBadInput) {
  const auto expect = [](const Finished& finished, int status, const char* cause) {
    EXPECT_EQ(finished.status, status) << cause;
    EXPECT_THAT(finished.err, testing::HasSubstr(cause));
  };
  expect(attempt(plate, {}), 2, "--original");
  expect(attempt(plate, {"--original", "thick"}), 2, "0.315in");
  expect(attempt(plate, {"--original", "0.315"}), 1, "check the original thickness and the units");
  expect(attempt("value\n7\n7.1\n", {"--original", "8"}), 1, "needs at least 3");
  expect(attempt("value\n7\n-7.1\n7\n", {"--original", "8"}), 1, "plate.csv:3");
}

}  // namespace
}  // namespace patina::test
