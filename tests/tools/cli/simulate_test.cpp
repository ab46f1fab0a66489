#include <algorithm>
#include <filesystem>

#include <gmock/gmock.h>

#include "core/base/files.h"
#include "tests/support/process.h"

namespace patina::test {
namespace {

Finished simulate_into(const std::string& folder, std::vector<std::string> options = {}) {
  options.insert(options.begin(), {"simulate", "-o", folder});
  return run_patina(options);
}

TEST(Simulate, WritesLogsThatReplayAndTheirFailureTimes) {
  const Scratch scratch;
  const Finished finished =
      simulate_into(scratch.path("fleet"),
                    {"--profile", "chamber", "--platforms", "1", "--panels", "2", "--days", "10",
                     "--interval", "1h", "--start", "2024-05-01", "--life-scale", "0.05"});
  ASSERT_EQ(finished.status, 0) << finished.err;

  const std::string path = scratch.path("fleet/logs/chamber-01.csv");
  const std::string log = read_file(path);
  EXPECT_THAT(log, testing::StartsWith(
                       "time,rh,temperature,conductance,zra_1,zra_2\n2024-05-01T00:00:00Z,"));
  EXPECT_EQ(std::ranges::count(log, '\n'), 1 + 240);
  EXPECT_THAT(
      read_file(scratch.path("fleet/panels.csv")),
      testing::MatchesRegex(
          "platform,panel,coating,failure_time\n(chamber-01,[12],[a-z-]+,2024-05-[^\n]+\n){2}"));
  const Finished replayed =
      run_patina({"replay", path, "--panels", scratch.path("fleet/panels.csv")});
  EXPECT_EQ(replayed.status, 0) << replayed.err;
}

TEST(Simulate, TheSeedDecidesTheFleet) {
  const Scratch scratch;
  const auto log_of = [&scratch](const std::string& seed) {
    simulate_into(scratch.path(), {"--platforms", "1", "--days", "2", "--seed", seed});
    return read_file(scratch.path("logs/site-01.csv"));
  };
  const std::string first = log_of("7");
  EXPECT_NE(log_of("8"), first);
  EXPECT_EQ(log_of("7"), first);
}

TEST(Simulate, ReplacesOnlyItsOwnFleet) {
  const Scratch scratch;
  simulate_into(scratch.path(), {"--platforms", "2", "--days", "1"});
  const std::string own = scratch.write("logs/hangar.csv", "time,rh\n");
  ASSERT_EQ(simulate_into(scratch.path(), {"--platforms", "1", "--days", "1"}).status, 0);
  EXPECT_FALSE(std::filesystem::exists(scratch.path("logs/site-02.csv")));
  EXPECT_TRUE(std::filesystem::exists(own));

  const Scratch real;
  const std::string panels = real.write("panels.csv", "platform,panel,coating\n");
  const Finished refused = simulate_into(real.path());
  EXPECT_EQ(refused.status, 1);
  EXPECT_THAT(refused.err, testing::HasSubstr("not simulated"));
  EXPECT_EQ(read_file(panels), "platform,panel,coating\n");
}

TEST(Simulate, RefusesOptionsThatMakeNoFleet) {
  const Scratch scratch;
  for (const auto& [option, value] : {std::pair{"--interval", "0s"},
                                      {"--platforms", "0"},
                                      {"--days", "0"},
                                      {"--wear", "moths"}}) {
    const Finished finished = simulate_into(scratch.path(), {option, value});
    EXPECT_EQ(finished.status, 2);
    EXPECT_THAT(finished.err, testing::HasSubstr(option));
  }
}

}  // namespace
}  // namespace patina::test
