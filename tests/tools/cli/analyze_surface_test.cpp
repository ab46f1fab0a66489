#include <cmath>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "core/base/files.h"
#include "core/base/random.h"
#include "tests/tools/cli/results.h"

namespace patina::test {
namespace {

class AnalyzeSurface : public testing::Test {
 protected:
  // Every cell gains half its load in a scan, and nothing spreads. Cells are 2.5 apart from 10.
  static std::string rows(int first, int last, int width = 6) {
    std::string text;
    Random random(static_cast<std::uint64_t>(first));
    for (int time = first; time <= last; ++time) {
      for (int cell = 0; cell < width * 5; ++cell) {
        const int column = cell % width;
        const int row = cell / width;
        const double load = column == 4 && row == 1 ? 2 : 0.1 * (cell % 7);
        text += fmt::format("{},{},{},{},{}\n", 10 * time, 10 + 2.5 * column, 10 + 2.5 * row,
                            load * time / 2 + 0.01 * random.normal(), load);
      }
    }
    return text;
  }

  Finished attempt(const std::string& body, std::vector<std::string> options = {}) const {
    const std::string path = scratch.write("scans.csv", "time,x,y,value,load\n" + body);
    options.insert(options.begin(), {"analyze", "surface", path, "--format", "json"});
    return run_patina(options);
  }
  static Record result_of(const Finished& finished) {
    EXPECT_EQ(finished.status, 0) << finished.err;
    return parse_json_lines(finished.out).at(0);
  }
  static Record analyze_reference(const std::string& name) {
    return result_of(run_patina(
        {"analyze", "surface", data_path(name), "--covariance", "gaussian", "--format", "json"}));
  }

  Scratch scratch;
};

TEST_F(AnalyzeSurface, GivesWhenAndWhereInTheTablesUnits) {
  // Out of order, with a scan skipped and a row absent.
  const std::string late = rows(5, 8);
  const Record record =
      result_of(attempt(late.substr(late.find('\n') + 1) + rows(1, 3),
                        {"--limit", "10.5", "--report", scratch.path("report.html")}));
  EXPECT_EQ(number(record, "interval"), 10);
  EXPECT_NEAR(record.get<std::vector<double>>("beta")->at(0), 0.5, 0.02);
  EXPECT_NEAR(number(record, "t50"), 105, 1);
  EXPECT_EQ(number(record, "likeliest_x"), 20);
  EXPECT_EQ(number(record, "likeliest_y"), 12.5);
  EXPECT_NEAR(record.get<std::vector<double>>("map")->at(10), 1, 0.01);
  EXPECT_THAT(read_file(scratch.path("report.html")), testing::HasSubstr("Variogram"));
}

TEST_F(AnalyzeSurface, HoldsAKnownPropagationAndSeesALimitAlreadyPassed) {
  const Record record =
      result_of(attempt(rows(1, 6), {"--propagation", "0,0,0,0,0", "--limit", "5"}));
  EXPECT_EQ(number(record, "decay"), 0);
  EXPECT_EQ(record.find("decay_se"), nullptr);
  EXPECT_EQ(record.get<bool>("limit_reached"), true);
  EXPECT_EQ(number(record, "t95"), 60);
}

TEST_F(AnalyzeSurface, NamesTheCauseOfBadInput) {
  const auto expect = [this](const std::string& body, const char* cause) {
    const Finished finished = attempt(body);
    EXPECT_EQ(finished.status, 1) << cause;
    EXPECT_THAT(finished.err, testing::HasSubstr(cause));
  };
  expect(rows(1, 1), "a single scan");
  expect(rows(1, 2) + rows(3, 3, 7), "the grid changes");
  expect(rows(1, 2) + "20,12.9,10,1,1\n", "x are not evenly spaced");
  expect(rows(1, 2) + "20,10,10,99,1\n", "scans.csv:62: a second, different value");
  expect(rows(1, 2) + "30,10,10,1,heavy\n", "--ignore");
  expect(rows(1, 1, 3300), "over the limit of 16384 cells");
}

TEST_F(AnalyzeSurface, RecoversTheSimulatedReferenceStudy) {
  SKIP_WITHOUT_DATA();
  const Record record = analyze_reference("surface/simulated_21x21.csv");
  for (const auto& [name, truth] : {std::pair{"decay", 0.1},
                                    {"velocity_x", 0},
                                    {"velocity_y", 0.5},
                                    {"spread_along", 1},
                                    {"spread_across", 0.25},
                                    {"sill", 0.01},
                                    {"range", 5},
                                    {"nugget", 1e-4}}) {
    EXPECT_NEAR(number(record, name), truth, 2.5 * number(record, name + std::string("_se")))
        << name;
  }
}

TEST_F(AnalyzeSurface, FindsTheSpeedOfRainOnRadar) {
  SKIP_WITHOUT_DATA();
  const Record record = analyze_reference("surface/sydney_radar.csv");
  const double speed = std::hypot(number(record, "velocity_x"), number(record, "velocity_y"));
  EXPECT_GT(speed, 4.5);
  EXPECT_LT(speed, 7);
}

}  // namespace
}  // namespace patina::test
