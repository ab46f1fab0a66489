// Slips that would otherwise destroy a file, or give a wrong answer without a word.

#include <gmock/gmock.h>

#include "core/base/files.h"
#include "tests/tools/cli/results.h"

namespace patina::test {
namespace {

class Mistake : public testing::Test {
 protected:
  const std::string readings = "time,rh,zra_1\n2025-01-01T00:00Z,80,1\n2025-01-01T01:00Z,81,2\n";
  Scratch folder;
  const std::string log = folder.write("dock.csv", readings);
};

TEST_F(Mistake, AReportReplacesOnlyAReport) {
  const std::string other = folder.write("pier.csv", readings);
  EXPECT_TRUE(complains(run_patina({"report", "-o", other, log}), 1, "left as it is"));
  EXPECT_EQ(read_file(other), readings);
  for (int time = 0; time < 2; ++time) {
    EXPECT_EQ(run_patina({"report", "-o", folder.path("report"), log}).status, 0);
  }
}

TEST_F(Mistake, AFleetIsNotJoinedIntoOneOfItsPlatforms) {
  const std::string other = folder.write("pier.csv", "time,zra_1\n2025-01-01T00:00Z,5\n");
  EXPECT_TRUE(complains(run_patina({"replay", folder.path(), "--platform", "dock"}), 2,
                        "would join all 2 logs"));
  EXPECT_TRUE(complains(run_patina({"replay", log, other, "--platform", "dock"}), 0, "1 conflict"));
}

TEST_F(Mistake, WhatMatchesNothingIsWarnedOf) {
  EXPECT_EQ(run_patina({"replay", log, "--unit", "zra=nA"}).err, "");
  EXPECT_TRUE(complains(run_patina({"replay", log, "--unit", "zra_9=nA"}), 0, "has no zra_9"));
  const std::string panels = folder.write("panels.csv", "platform,panel,coating\nDock,1,epoxy\n");
  EXPECT_TRUE(
      complains(run_patina({"replay", log, "--panels", panels}), 0, "platform is \"Dock\""));
  EXPECT_TRUE(complains(run_patina({"replay", "-"}, "time,zra_1,Conductivity\n2025-01-01,1,2\n"), 0,
                        "\"Conductivity\" is not read"));
}

TEST_F(Mistake, SurveysAreToldApartByADateOrAYear) {
  for (const std::string header : {"time", "Date", "year"}) {
    const std::string table =
        header + ",value\n2014,7.5\n2014,7.6\n2014,7.4\n2020,7\n2020,7.1\n2020,6.9\n";
    EXPECT_EQ(number(results_of({"analyze", "thickness", "-", "--original", "8"}, table).at(0),
                     "surveys"),
              2)
        << header;
  }
}

TEST_F(Mistake, ALimitOfThicknessInTheWrongTermsIsQuestioned) {
  const auto with = [](const char* original, const char* limit) {
    return run_patina({"analyze", "thickness", "-", "--original", original, "--limit", limit},
                      "value\n7.1\n6.9\n7.0\n");
  };
  EXPECT_TRUE(complains(with("0.315in", "0.25"), 2, "give --limit one too"));
  EXPECT_TRUE(complains(with("8", "1.6"), 0, "not the loss allowed"));
  EXPECT_EQ(with("8mm", "6.4").err, "");
}

TEST_F(Mistake, FallingOrMixedSeriesNameTheirOptions) {
  for (const char* method : {"growth", "metal-loss"}) {
    const auto of = [method](const char* table) {
      return run_patina({"analyze", method, "-", "--limit", "7"}, table);
    };
    EXPECT_TRUE(complains(of("time,value\n1,10\n2,9.5\n3,9\n4,8.1\n"), 0, "--negate"));
    EXPECT_TRUE(complains(of("time,value\n1,1\n2,2\n1,2\n2,4\n"), 0, "--by"));
    EXPECT_EQ(of("time,value\n1,1\n2,2\n3,3\n4,4.2\n").err, "");
  }
}

}  // namespace
}  // namespace patina::test
