// The commands that show and correct faulty sensors.

#include <cmath>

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

}  // namespace
}  // namespace patina::test
