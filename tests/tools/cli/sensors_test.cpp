// The commands that show and correct faulty sensors.

#include <cmath>
#include <map>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/support/files.h"
#include "tests/tools/cli/results.h"

namespace patina::test {
namespace {

using testing::HasSubstr;

// A database of two panels at a steady 1 µA for 48 hours, in which panel 2 once reads 65535.
class FaultyDatabase : public testing::Test {
 protected:
  void SetUp() override {
    std::string log = "time,zra_1,zra_2\n";
    for (int hour = 0; hour <= 48; ++hour) {
      log += format_time(kFirst + hour * kHour) + (hour == 30 ? ",1,65535\n" : ",1,1\n");
    }
    results_of({"replay", folder.write("dock.csv", log), "--db", db});
  }

  Finished run_on_dock(std::vector<std::string> arguments) const {
    arguments.insert(arguments.end(), {"--db", db, "--platform", "dock"});
    return run_patina(arguments);
  }

  // In µA·h, for each panel.
  std::vector<double> charges() const {
    std::vector<double> sums;
    for (const Record& forecast : results_of({"status", "--db", db})) {
      if (forecast.find("charge_c") != nullptr) {
        sums.push_back(std::round(number(forecast, "charge_c") / 0.0036));
      }
    }
    return sums;
  }

  static constexpr Time kFirst = std::chrono::sys_days(std::chrono::year(2025) / 7 / 1);
  const Scratch folder;
  const std::string db = folder.path("patina.db");
};

TEST_F(FaultyDatabase, CheckNamesWhatWasLeftOut) {
  auto rows = results_of({"check", "--db", db});
  std::erase_if(rows,
                [](const Record& row) { return row.get<std::string>("fault") != "error_code"; });
  ASSERT_EQ(rows.size(), 1);
  EXPECT_EQ(rows[0].get<std::string>("panel"), "2");
  EXPECT_THAT(rows[0].get<std::string>("text").value(), HasSubstr("65535 at 2025-07-02T06:00:00Z"));
}

TEST_F(FaultyDatabase, TrustAndVoidChangeOnePanelAndCanBeUndone) {
  using testing::ElementsAre;
  EXPECT_THAT(charges(), ElementsAre(48, 48));
  EXPECT_EQ(run_on_dock({"trust", "--panel", "2", "--time", "2025-07-02T06:00Z"}).status, 0);
  EXPECT_THAT(charges(), ElementsAre(48, 47 + 65535));
  EXPECT_EQ(run_on_dock({"trust", "--undo"}).status, 0);
  EXPECT_EQ(
      run_on_dock({"void", "--panel", "1", "--channel", "zra", "--from", "2025-07-02"}).status, 0);
  EXPECT_THAT(charges(), ElementsAre(23, 48));

  const std::string exported =
      folder.write("all.txt", run_patina({"export", "--db", db, "--all"}).out);
  EXPECT_EQ(results_of({"replay", exported}), results_of({"status", "--db", db}));

  EXPECT_EQ(run_on_dock({"void", "--panel", "1", "--channel", "zra", "--undo"}).status, 0);
  EXPECT_THAT(charges(), ElementsAre(48, 48));
  EXPECT_TRUE(complains(run_on_dock({"trust", "--undo"}), 1, "nothing trusted"));
  EXPECT_TRUE(complains(run_on_dock({"trust"}), 2, "give the time"));
}

TEST_F(FaultyDatabase, RenameJoinsHistoriesWhosePanelsAreNumberedDifferently) {
  const std::string later = "time,zra_2\n2025-07-03T01:00:00Z,1\n2025-07-03T02:00:00Z,1\n";
  results_of({"replay", folder.write("pier.csv", later), "--db", db});
  EXPECT_THAT(run_on_dock({"rename", "--to", "pier"}).out,
              HasSubstr("joined dock to pier: 49 inputs"));
  EXPECT_THAT(charges(), testing::ElementsAre(48, 50));
  EXPECT_TRUE(complains(run_on_dock({"rename", "--to", "quay"}), 1, "no inputs"));
  EXPECT_TRUE(complains(run_on_dock({"rename", "--to", "a/b"}), 2, "--to"));
}

// Thirty days of a measure that gains one a day, as a table or as a capture of MQTT messages.
std::string probe_table(const std::map<int, std::string>& wrong, const std::string& topic = "") {
  const Time first = std::chrono::sys_days(std::chrono::year(2025) / 7 / 1);
  std::string text = topic.empty() ? "date,value\n" : "";
  for (int day = 0; day < 30; ++day) {
    const std::string time = format_time(first + day * kDay);
    const std::string value =
        wrong.contains(day) ? wrong.at(day) : fmt::format("{:.3f}", 1 + day + std::sin(day) / 10);
    if (value.empty()) continue;
    text += topic.empty() ? fmt::format("{},{}\n", time, value)
                          : fmt::format("patina/v1/in/dock/1/{} {{\"time\":\"{}\",\"value\":{}}}\n",
                                        topic, time, value);
  }
  return text;
}

Record analysis_of(const std::string& method, const std::string& table,
                   std::vector<std::string> more = {}) {
  more.insert(more.begin(), {"analyze", method, "-"});
  return results_of(more, table).at(0);
}

std::string reason_of(const Record& result) {
  return result.get<std::string>("reason").value_or("");
}

TEST(AnalyzeScreening, LeavesOutCodesAndDropoutsAndNamesThem) {
  const std::string faulty = probe_table({{9, "65535"}, {20, "0.02"}, {21, "0.03"}});
  const std::string without = probe_table({{9, ""}, {20, ""}, {21, ""}});
  for (const char* method : {"growth", "metal-loss"}) {
    const Record result = analysis_of(method, faulty, {"--limit", "100"});
    EXPECT_EQ(number(result, "t50"),
              number(analysis_of(method, without, {"--limit", "100"}), "t50"));
    EXPECT_THAT(reason_of(result), HasSubstr("1 error code: 65535 at 2025-07-10T00:00:00Z."));
    EXPECT_THAT(reason_of(result), HasSubstr("2 dropouts: 0.02 at 2025-07-21T00:00:00Z, 0.03 at"));
    EXPECT_THAT(run_patina({"analyze", method, "-"}, faulty).err,
                HasSubstr("--set sensors.screen=false keeps them"));
  }
}

TEST(AnalyzeScreening, AgreesWithTheDaemonThatAWildNewestValueAwaitsAnother) {
  const Scratch folder;
  const std::map<int, std::string> wrong = {{15, "0"}, {29, "700"}};
  const Record result = analysis_of("growth", probe_table(wrong), {"--limit", "100"});
  const Record forecast = results_of({"replay", folder.write("a.txt", probe_table(wrong, "growth")),
                                      "--set", "growth.limit=100"})
                              .at(0);
  EXPECT_EQ(result.get<bool>("limit_reached"), false);
  EXPECT_THAT(reason_of(result), HasSubstr("not confirmed yet"));
  EXPECT_EQ(result.get<std::string>("p50").value(), forecast.get<std::string>("p50").value());

  const Record overruled = analysis_of("growth", probe_table(wrong),
                                       {"--limit", "100", "--set", "sensors.screen=false"});
  EXPECT_EQ(overruled.get<bool>("limit_reached"), true);
}

TEST(AnalyzeScreening, TheOpeningSentenceSaysThatTheNewestValueIsLeftOut) {
  for (const char* method : {"growth", "metal-loss"}) {
    const auto shown = [method](const std::string& table) {
      return run_patina({"analyze", method, "-", "--limit", "100"}, table).out;
    };
    EXPECT_THAT(shown(probe_table({{29, "700"}})),
                ::testing::StartsWith("The newest value is not confirmed yet. Check it"));
    EXPECT_THAT(shown(probe_table({{15, "700"}})), ::testing::StartsWith("The limit of 100"));
  }
}

TEST(AnalyzeScreening, AFallingMeasureThatDropsToZeroHasNotReachedItsLimit) {
  const Record result =
      analysis_of("growth", "cycle,value\n1,2\n2,1.98\n3,1.97\n4,1.94\n5,1.92\n6,0\n",
                  {"--negate", "--limit", "1.5"});
  EXPECT_EQ(result.get<bool>("limit_reached"), false);
  EXPECT_THAT(reason_of(result), HasSubstr(": 0 at time 6."));
}

TEST(AnalyzeScreening, TakesCodesOutOfSurveys) {
  const std::string sound = "thickness\n9.5\n9.4\n9.7\n9.1\n9.6\n9.3\n";
  const Record result = analysis_of("thickness", sound + "999.9\n", {"--original", "10"});
  EXPECT_EQ(number(result, "depth_mean"),
            number(analysis_of("thickness", sound, {"--original", "10"}), "depth_mean"));
  EXPECT_THAT(reason_of(result), HasSubstr("1 error code: 999.9."));
}

TEST(AnalyzeScreening, TakesCodesOutOfScans) {
  const auto scans = [](const std::string& odd) {
    std::string table = "time,x,y,value\n";
    for (int cell = 0; cell < 6 * 36; ++cell) {
      const int scan = cell / 36;
      table +=
          fmt::format("{},{},{},{}\n", scan, cell % 6, cell / 6 % 6,
                      cell == 190 ? odd : fmt::format("{:.3f}", scan + std::sin(cell * cell) / 4));
    }
    return analysis_of("surface", table, {"--limit", "20", "--covariance", "exponential"});
  };
  const Record result = scans("32767");
  EXPECT_EQ(number(result, "peak"), number(scans(""), "peak"));
  EXPECT_THAT(reason_of(result), HasSubstr("32767 at time 5"));
}

}  // namespace
}  // namespace patina::test
