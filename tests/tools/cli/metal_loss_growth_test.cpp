// `analyze` and `backtest` for both kinds, and their accuracy on the reference data.

#include <algorithm>
#include <cmath>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "core/base/files.h"
#include "tests/tools/cli/results.h"

namespace patina::test {
namespace {

std::string uneven_losses(double time_unit, double value_unit) {
  std::string table = "time,value\n";
  for (int i = 0; i <= 40; ++i)
    table += fmt::format("{},{}\n", i * time_unit, (2 * i + std::sin(i)) * value_unit);
  return table;
}

TEST(AnalyzeMetalLoss, DoesNotDependOnUnits) {
  const Record plain =
      results_of({"analyze", "metal-loss", "-", "--limit", "120"}, uneven_losses(1, 1)).at(0);
  const Record scaled =
      results_of({"analyze", "metal-loss", "-", "--limit", "0.12"}, uneven_losses(5000, 1e-3))
          .at(0);
  EXPECT_NEAR(number(plain, "t50"), 60, 4);
  EXPECT_NEAR(number(scaled, "t05") / 5000, number(plain, "t05"), 1e-3);
  EXPECT_NEAR(number(scaled, "loss_sd") * 1000, number(plain, "loss_sd"), 1e-3);
}

TEST(AnalyzeMetalLoss, TakesKelvinAndSaysWhichTemperatureCannotBe) {
  std::string table = "time,value,temperature\n";
  for (int month = 1; month <= 12; ++month)
    table += fmt::format("{},{},{}\n", month, 20 * month, month == 7 ? 190.1 : 283.15);
  for (const char* model : {"metal_loss.model=wandering", "metal_loss.model=paper"}) {
    const Record result =
        results_of({"analyze", "metal-loss", "-", "--limit", "340", "--set", model}, table).at(0);
    EXPECT_NEAR(number(result, "t50"), 17, 0.5);
    EXPECT_NE(result.get<std::string>("reason")->find("1 temperature"), std::string::npos);
  }
}

TEST(AnalyzeGrowth, TakesDatesGroupsAndFallingMeasuresAndWritesAReport) {
  std::string table = "part,time,value\nempty,2025-01-01,\n";
  for (int day = 1; day <= 20; ++day)
    table += fmt::format("wall,2025-01-{:02},{}\n", day, 100 - day);
  const Scratch scratch;
  const auto results = results_of({"analyze", "growth", "-", "--by", "part", "--negate", "--limit",
                                   "74.5", "--report", scratch.path("r.html")},
                                  table);
  ASSERT_EQ(results.size(), 2U);
  EXPECT_THAT(results[0].get<std::string>("reason").value(), testing::StartsWith("Too few points"));
  EXPECT_EQ(results[1].get<bool>("accelerating"), false);
  EXPECT_THAT(results[1].get<std::string>("p50").value(), testing::StartsWith("2025-01-25"));
  EXPECT_THAT(read_file(scratch.path("r.html")), testing::HasSubstr("Inverse rate"));
}

TEST(AnalyzeGrowth, DoesNotReassureWithoutALimit) {
  const Scratch scratch;
  EXPECT_THAT(run_patina({"analyze", "growth", scratch.write("t.csv", uneven_losses(1, 1))}).out,
              testing::StartsWith("No limit is set"));
}

TEST(BacktestMetalLoss, UsesAPanelsOwnFactor) {
  const Scratch scratch;
  std::string log = "time,zra_a\n";
  for (int hour = 0; hour <= 40 * 24; ++hour)
    log += fmt::format("{},{}\n", 1'735'689'600 + 3600 * hour, 1 + hour % 5);
  const auto scored_with = [&](const std::string& config) {
    return number(results_of({"backtest", "metal-loss", scratch.write("pier.csv", log), "--limit",
                              "20", "--config", scratch.write("patina.toml", config)})
                      .at(0),
                  "scored");
  };
  const double own =
      scored_with("[[panel]]\nplatform = 'pier'\npanel = 'a'\ng_m2_per_coulomb = 3\n");
  EXPECT_GT(own, 0);
  EXPECT_EQ(own, scored_with("[metal_loss]\ng_m2_per_coulomb = 3\n"));
}

TEST(BacktestMetalLoss, TellsATableFromALog) {
  const Scratch scratch;
  const Record of_table =
      results_of({"backtest", "metal-loss", scratch.write("t.csv", uneven_losses(1, 1))}).at(0);
  EXPECT_EQ(number(of_table, "scored") + number(of_table, "unfinished"), 19);

  std::string log = "time,zra_a\n";
  for (int hour = 0; hour <= 40 * 24; ++hour)
    log += fmt::format("{},{}\n", 1'735'689'600 + 3600 * hour, 1 + hour % 5);
  const Record of_log =
      results_of({"backtest", "metal-loss", scratch.write("pier.csv", log)}).at(0);
  EXPECT_EQ(of_log.get<std::string>("record"), "pier/a");
  EXPECT_LT(number(of_log, "error"), 0.05);

  EXPECT_EQ(run_patina({"backtest", "metal-loss", scratch.path("t.csv"), "--to-end", "--gain", "3"})
                .status,
            2);
}

TEST(BacktestMetalLoss, WindowsHoldOnTheAcuityRecords) {
  SKIP_WITHOUT_DATA();
  const Record all = results_of({"backtest", "metal-loss", data_path("acuity")}).back();
  EXPECT_GT(number(all, "scored"), 800);
  EXPECT_GE(number(all, "coverage_90"), 0.75);
  EXPECT_GE(number(all, "coverage_50"), 0.35);
  EXPECT_LE(number(all, "coverage_50"), 0.65);
}

TEST(BacktestMetalLoss, WindowsHoldOnWearThatSlowsStrongly) {
  SKIP_WITHOUT_DATA();
  const Record all =
      results_of({"backtest", "metal-loss", data_path("degradation/metal_wear.csv"), "--by", "unit",
                  "--column", "time=cycles", "--column", "value=microns", "--to-end"})
          .back();
  EXPECT_EQ(number(all, "scored"), 72);
  EXPECT_GE(number(all, "coverage_90"), 0.8);
}

TEST(MetalLoss, IsTheSameUnderAnyNameAndInAnalyze) {
  std::string table = "time,value\n";
  std::vector<std::string> payloads;
  for (int day = 1; day <= 28; ++day) {
    const double loss = 2 * day + std::sin(day);
    table += fmt::format("2025-02-{:02}T00:00:00Z,{}\n", day, loss);
    payloads.push_back(
        fmt::format(R"({{"time":"2025-02-{:02}T00:00:00Z","value":{}}})", day, loss));
  }
  const Record analysed = results_of({"analyze", "metal-loss", "-", "--limit", "150"}, table).at(0);
  for (const char* name : {"roof", "pier"}) {
    std::string capture;
    for (const std::string& payload : payloads) {
      capture += fmt::format("patina/v1/in/{}/1/metal-loss {}\n", name, payload);
    }
    const Record replayed =
        results_of({"replay", "-", "--set", "metal_loss.limit=150"}, capture).at(0);
    for (const char* quantile : {"p05", "p50", "p95"}) {
      EXPECT_EQ(replayed.get<std::string>(quantile), analysed.get<std::string>(quantile)) << name;
    }
  }
}

TEST(BacktestGrowth, WindowsHoldOnVirklersCracks) {
  SKIP_WITHOUT_DATA();
  const auto scores =
      results_of({"backtest", "growth", data_path("growth/virkler.csv"), "--by", "specimen",
                  "--column", "time=cycles", "--column", "value=crack_mm", "--limit", "49.8",
                  "--share", "0.7", "--share", "0.9"});
  ASSERT_EQ(scores.size(), 2U);
  EXPECT_LE(number(scores[0], "error"), 0.06);
  EXPECT_LE(number(scores[1], "error"), 0.02);
  EXPECT_LE(number(scores[0], "width_90"), 0.30);
  EXPECT_LE(number(scores[1], "width_90"), 0.12);
  for (const Record& score : scores) {
    EXPECT_EQ(number(score, "scored"), 34);
    EXPECT_GE(number(score, "coverage_90"), 0.75);
  }
}

TEST(AnalyzeGrowth, LasersThatAgeSteadilyAreNotCalledAccelerating) {
  SKIP_WITHOUT_DATA();
  const auto units = results_of({"analyze", "growth", data_path("growth/gaas_laser.csv"), "--by",
                                 "unit", "--column", "time=hours", "--column", "value=increase"});
  ASSERT_EQ(units.size(), 15U);
  EXPECT_LE(std::ranges::count_if(
                units, [](const Record& unit) { return *unit.get<bool>("accelerating"); }),
            2);
}

}  // namespace
}  // namespace patina::test
