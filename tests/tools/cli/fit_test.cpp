// `patina fit`, `patina backtest` and `patina analyze hawkes`.

#include <algorithm>
#include <filesystem>

#include <gmock/gmock.h>

#include "core/base/files.h"
#include "tests/tools/cli/results.h"

namespace patina::test {
namespace {

Record row_where(const Finished& finished, std::string_view field, const std::string& value) {
  EXPECT_EQ(finished.status, 0) << finished.err;
  for (const Record& row : parse_json_lines(finished.out)) {
    if (row.get<std::string>(field) == value) return row;
  }
  throw std::runtime_error("no row has " + value + " in " + finished.out);
}

class SmallStudy : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_EQ(
        run_patina({"simulate", "-o", scratch.path("fleet"), "--profile", "chamber", "--platforms",
                    "3", "--days", "30", "--life-scale", "0.5", "--interval", "30m"})
            .status,
        0);
  }

  Finished patina(const std::string& command, const std::string& panels_file,
                  std::vector<std::string> options) const {
    options.insert(options.begin(), {command, logs, "--panels", panels_file, "--set",
                                     "profile=chamber", "--format", "json"});
    return run_patina(options);
  }

  Scratch scratch;
  std::string logs = scratch.path("fleet/logs");
  std::string panels = scratch.path("fleet/panels.csv");
  std::string model = scratch.path("model.toml");
};

TEST_F(SmallStudy, FitWritesAModelThatReplayAndBacktestLoad) {
  const Record fitted = row_where(
      patina("fit", panels, {"-o", model, "--report", scratch.path("fit.html")}), "table", "model");
  EXPECT_EQ(number(fitted, "labels_from_file"), 9);
  EXPECT_THAT(read_file(scratch.path("fit.html")),
              testing::HasSubstr("The wear measures that mattered"));

  const Record forecast = row_where(
      patina("replay", panels, {"--model", model, "--until", "2025-01-14"}), "kind", "coating");
  EXPECT_EQ(forecast.get<std::string>("model"), fitted.get<std::string>("model"));
  EXPECT_EQ(forecast.get<bool>("calibrated"), true);
  EXPECT_TRUE(forecast.find("p50"));

  const Finished scored =
      patina("backtest", panels, {"--model", model, "--at", "2d", "--at", "5d", "--each"});
  EXPECT_EQ(number(row_where(scored, "method", "patina"), "panels"), 9);
  EXPECT_EQ(number(row_where(scored, "table", "panel"), "at_days"), 2);
  const Record planned = row_where(scored, "policy", "plan");
  const Record fixed = row_where(scored, "policy", "best fixed interval");
  EXPECT_EQ(number(planned, "panels"), 9);
  EXPECT_NEAR(number(planned, "over_fixed"),
              number(planned, "cost_per_year") / number(fixed, "cost_per_year"), 0.001);
  EXPECT_GT(number(row_where(scored, "policy", "run to failure"), "over_fixed"), 1);
  EXPECT_EQ(std::ranges::count_if(parse_json_lines(scored.out),
                                  [](const Record& row) { return row.find("method") != nullptr; }),
            16);
}

TEST_F(SmallStudy, ADatabaseGivesTheSameModelAsItsLogs) {
  ASSERT_EQ(patina("replay", panels, {"--db", scratch.path("fleet.db")}).status, 0);
  ASSERT_EQ(patina("fit", panels, {"-o", model}).status, 0);
  const Finished from_db = run_patina(
      {"fit", "--db", scratch.path("fleet.db"), "--panels", panels, "-o", scratch.path("db.toml")});
  ASSERT_EQ(from_db.status, 0) << from_db.err;
  EXPECT_EQ(read_file(scratch.path("db.toml")), read_file(model));
}

TEST_F(SmallStudy, WithoutFailureTimesTheDetectorLabelsAndStrayPanelsAreNamed) {
  const std::string unlabelled =
      scratch.write("few.csv", "platform,panel,coating\nchamber-01,1,a\nhangar,7,a\n");
  const Finished finished = patina("fit", unlabelled, {"-o", model, "--keep-events"});
  EXPECT_EQ(number(row_where(finished, "table", "model"), "from_detector"), 9);
  EXPECT_TRUE(complains(finished, 0, "1 panel listed with no log, and left out: hangar/7"));
  EXPECT_TRUE(complains(finished, 0, "8 panels not listed"));
}

TEST_F(SmallStudy, TooLittleDataIsNamedAndWritesNothing) {
  std::string text = "platform,panel,coating,failure_time\n";
  for (const char* platform : {"chamber-01,", "chamber-02,", "chamber-03,"}) {
    for (const char* panel : {"1", "2", "3"}) text += std::string(platform) + panel + ",a,\n";
  }
  const std::string all_sound = scratch.write("sound.csv", text);
  EXPECT_TRUE(complains(patina("fit", all_sound, {"-o", model}), 1, "too little data"));
  EXPECT_FALSE(std::filesystem::exists(model));
  EXPECT_TRUE(complains(patina("backtest", all_sound, {}), 1, "too little data"));
  EXPECT_TRUE(complains(patina("backtest", panels, {"--folds", "4"}), 1, "only 3 platforms"));
  EXPECT_TRUE(complains(patina("backtest", panels, {"--at", "40d", "--keep-events"}), 1,
                        "--at 40d: no panel"));
  EXPECT_TRUE(complains(run_patina({"fit", logs, "-o", model}), 2, "--panels"));
}

Finished backtest_reference(const std::string& fleet, const std::string& profile) {
  const std::string folder = data_path("fleets/" + fleet);
  return run_patina({"backtest", folder + "/logs", "--panels", folder + "/panels.csv", "--set",
                     "profile=" + profile, "--folds", "3", "--keep-events", "--format", "json"});
}

double score_over(const Finished& finished, const std::string& baseline) {
  return number(row_where(finished, "method", "patina"), "interval_score_weeks") /
         number(row_where(finished, "method", baseline), "interval_score_weeks");
}

TEST(Fit, TakesItsSeasonsFromAWeatherLog) {
  const Scratch scratch;
  ASSERT_EQ(run_patina({"simulate", "-o", scratch.path("fleet"), "--profile", "outdoor",
                        "--platforms", "3", "--days", "200", "--interval", "1h"})
                .status,
            0);
  // Days are wet for 18 hours from June to August, and otherwise for 6.
  const auto fit_with_weather_of = [&scratch](int days) {
    std::string log = "time,rh,temperature\n";
    for (int hour = 0; hour < 24 * days; hour += 3) {
      const int day = hour / 24 % 365;
      const bool wet = hour % 24 < (day >= 151 && day < 243 ? 18 : 6);
      log += fmt::format("{},{},15\n", 1'609'459'200 + 3600 * hour, wet ? 95 : 50);
    }
    return run_patina({"fit", scratch.path("fleet/logs"), "--panels",
                       scratch.path("fleet/panels.csv"), "--keep-events", "--weather",
                       scratch.write("weather.csv", log), "-o", scratch.path("m.toml"), "--format",
                       "json"});
  };
  int seen = 0;
  for (const Record& row : parse_json_lines(fit_with_weather_of(1095).out)) {
    if (row.get<std::string>("table") != "seasons" || row.get<std::string>("clock") != "wetness")
      continue;
    ++seen;
    EXPECT_EQ(number(row, "fastest_month"), 7);
    EXPECT_NEAR(number(row, "fastest_over_slowest"), 3, 0.8);
  }
  EXPECT_EQ(seen, 1);
  EXPECT_TRUE(complains(fit_with_weather_of(100), 1, "needs a year of humidity"));
}

TEST(ReferenceFleets, ChamberWindowsBeatThePaperAndAge) {
  SKIP_WITHOUT_DATA();
  for (const char* fleet : {"chamber-a", "chamber-b"}) {
    const Finished finished = backtest_reference(fleet, "chamber");
    EXPECT_LE(score_over(finished, "paper: corrosion"), 0.8) << fleet;
    EXPECT_LE(score_over(finished, "age alone"), 0.8) << fleet;
    EXPECT_GE(number(row_where(finished, "method", "patina"), "coverage_90"), 0.8) << fleet;
    EXPECT_EQ(finished.out.find("coverage_90_wet"), std::string::npos) << "a chamber has no years";
  }
}

TEST(ReferenceFleets, OutdoorWindowsAreNoWorseThanAge) {
  SKIP_WITHOUT_DATA();
  const Finished finished = backtest_reference("outdoor", "outdoor");
  EXPECT_LE(score_over(finished, "age alone"), 1);
  EXPECT_GE(number(row_where(finished, "method", "patina"), "coverage_90"), 0.75);

  // Its platforms stood together, so other years are less sure than their own.
  const Record own = row_where(finished, "method", "patina");
  EXPECT_LT(number(own, "coverage_90_wet") + number(own, "coverage_90_dry"),
            2 * number(own, "coverage_90"));
  EXPECT_LT(number(own, "weather_days"), 730);
}

TEST(ReferenceFleets, WindowsHoldInOtherYearsThanThoseFitted) {
  SKIP_WITHOUT_DATA();
  const Scratch scratch;
  const std::string early = data_path("fleets/seasons-early");
  const std::string late = data_path("fleets/seasons-late");
  ASSERT_EQ(run_patina({"fit", early + "/logs", "--panels", early + "/panels.csv", "--keep-events",
                        "-o", scratch.path("m.toml")})
                .status,
            0);
  int ages = 0;
  for (const Record& row :
       results_of({"backtest", late + "/logs", "--panels", late + "/panels.csv", "--model",
                   scratch.path("m.toml"), "--folds", "2", "--at", "56d", "--at", "120d"})) {
    if (row.get<std::string>("method") != "patina") continue;
    ++ages;
    EXPECT_GE(number(row, "coverage_90"), 0.85);
    EXPECT_LE(number(row, "coverage_90"), 0.97);
  }
  EXPECT_EQ(ages, 2);
}

Record hawkes_fit_of(std::vector<std::string> options, const std::string& input = "") {
  options.insert(options.begin(), {"analyze", "hawkes", "--format", "json"});
  const Finished finished = run_patina(options, input);
  EXPECT_EQ(finished.status, 0) << finished.err;
  return parse_json_lines(finished.out).at(0);
}

TEST(AnalyzeHawkes, GivesThePublishedFitOfTheRetweets) {
  SKIP_WITHOUT_DATA();
  const Record fitted = hawkes_fit_of({data_path("hawkes/niwa_retweets.csv")});
  EXPECT_NEAR(number(fitted, "mu"), 0.06328, 5e-5);
  EXPECT_NEAR(number(fitted, "omega") * number(fitted, "beta"), 0.0760, 5e-5);
  EXPECT_NEAR(number(fitted, "beta"), 0.0791, 5e-5);
  EXPECT_NEAR(number(fitted, "log_likelihood"), -1114.364, 5e-4);
}

TEST(AnalyzeHawkes, FitsEarthquakesWithTiedTimes) {
  SKIP_WITHOUT_DATA();
  const Record fitted =
      hawkes_fit_of({data_path("hawkes/canterbury_earthquakes.csv"), "--column", "mark=magnitude"});
  EXPECT_NEAR(number(fitted, "branching_ratio"), 0.75, 0.25);
  EXPECT_LT(number(fitted, "beta_se"), number(fitted, "beta") / 5);
}

TEST(AnalyzeHawkes, SortsItsRowsAndNamesBadOnes) {
  EXPECT_EQ(number(hawkes_fit_of({"-"}, "time\n8\n0\n4\n2\n6\n"), "mu"), 5.0 / 8);
  const std::vector<std::string> command = {"analyze", "hawkes", "-"};
  EXPECT_TRUE(complains(run_patina(command, "time,mark\n1,1\n2,-3\n3,1\n"), 1,
                        ":3: mark: -3 is not above zero"));
  EXPECT_TRUE(complains(run_patina(command, "time\n1\n2\n"), 1, "at least three events"));
}

}  // namespace
}  // namespace patina::test
