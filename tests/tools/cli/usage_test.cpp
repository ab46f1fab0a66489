#include <gmock/gmock.h>

#include "tests/support/process.h"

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

}  // namespace
}  // namespace patina::test
