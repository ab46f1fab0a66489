#include <gmock/gmock.h>

#include "tests/tools/cli/results.h"

namespace patina::test {
namespace {

TEST(Usage, HelpAndVersionSucceed) {
  EXPECT_THAT(run_patina({"--help"}).out, testing::HasSubstr("replay"));
  EXPECT_THAT(run_patina({"--version"}).out, testing::StartsWith("patina "));
  EXPECT_EQ(run_patina({"analyze", "growth", "--help"}).status, 0);
}

TEST(Usage, BadUsageExitsWithTwoAndPointsToTheHelp) {
  const std::vector<std::vector<std::string>> mistakes = {{},
                                                          {"analyze"},
                                                          {"frobnicate"},
                                                          {"replay"},
                                                          {"replay", "a.csv", "--until", "noon"},
                                                          {"replay", "a.csv", "--format", "xml"},
                                                          {"replay", "a.csv", "--set", "profile"}};
  for (const auto& arguments : mistakes) {
    const Finished finished = run_patina(arguments);
    EXPECT_EQ(finished.status, 2) << finished.err;
    EXPECT_THAT(finished.err, testing::HasSubstr("--help"));
  }
}

TEST(Usage, BadInputExitsWithOneAndNamesTheFile) {
  const Finished finished = run_patina({"replay", "no-such-log.csv"});
  EXPECT_EQ(finished.status, 1);
  EXPECT_THAT(finished.err, testing::HasSubstr("no-such-log.csv"));
}

TEST(Usage, AMisspeltWordIsMetWithTheNearest) {
  EXPECT_TRUE(
      complains(run_patina({"replya", "a.csv"}), 2, "no command replya; the nearest is replay"));
  EXPECT_TRUE(
      complains(run_patina({"replay", "a.csv", "--histroy"}), 2, "the nearest is --history"));
  EXPECT_TRUE(complains(run_patina({"status", "--db", "a", "--db", "b"}), 2,
                        "--db may be given only once"));
  EXPECT_TRUE(complains(run_patina({"analyze"}), 2, "hawkes, metal-loss"));
  EXPECT_TRUE(complains(run_patina({"replay", "a.csv", "--set", "limit=2"}), 1, "thickness.limit"));
}

TEST(Usage, AnOptionBeforeItsCommandIsNotPassedOver) {
  EXPECT_TRUE(complains(run_patina({"backtest", "--format", "json", "growth", "-"}), 2,
                        "--format must come after growth"));
}

}  // namespace
}  // namespace patina::test
