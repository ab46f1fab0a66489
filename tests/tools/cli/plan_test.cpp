
#include <string>
#include <vector>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/support/files.h"
#include "tests/tools/cli/results.h"

namespace patina::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

// The loss of panel N of "quay" is measured weekly from 2025 on, and grows by about N a week.
class PlanCommand : public testing::Test {
 protected:
  PlanCommand() {
    std::string capture;
    for (int week = 0; week <= 20; ++week) {
      for (const int panel : {1, 4, 9}) {
        capture +=
            fmt::format("patina/v1/in/quay/{}/metal-loss {{\"time\":{},\"value\":{}}}\n", panel,
                        1'735'689'600 + week * 604'800, panel * (week + 0.1 * (week % 3)));
      }
    }
    log = scratch.write("capture.txt", capture);
  }

  std::vector<std::string> command(const std::vector<std::string>& more) const {
    std::vector<std::string> all = {"plan", log, "--set", "metal_loss.limit=100"};
    all.insert(all.end(), more.begin(), more.end());
    return all;
  }
  std::vector<std::string> jobs(const std::vector<std::string>& more) const {
    std::vector<std::string> found;
    for (const Record& row : results_of(command(more))) {
      found.push_back(row.get<std::string>("panel").value() + ' ' +
                      row.get<std::string>("action").value());
    }
    return found;
  }

  Scratch scratch;
  std::string log;
};

TEST_F(PlanCommand, ListsTheMostUrgentFirstAndKeepsWhatIsDueWithin) {
  EXPECT_THAT(jobs({}), ElementsAre("9 repair", "4 schedule", "1 schedule"));
  EXPECT_THAT(jobs({"--within", "40d"}), ElementsAre("9 repair", "4 schedule"));
  EXPECT_THAT(jobs({"--within", "0s"}), ElementsAre("9 repair"));
  EXPECT_THAT(jobs({"--until", "2025-03-01", "--within", "60d"}),
              ElementsAre("9 schedule", "4 schedule"));
  EXPECT_TRUE(complains(run_patina(command({"--until", "2020-01-01"})), 0, "no panel to plan for"));
}

TEST_F(PlanCommand, TakesThePanelsOwnCostRatio) {
  const std::string panels =
      scratch.write("panels.csv", "platform,panel,cost_ratio,location\nquay,1,500,=Pier 2\n");
  const Record usual = results_of(command({})).back();
  const Record dear = results_of(command({"--panels", panels})).back();
  EXPECT_EQ(number(usual, "cost_ratio"), 10);
  EXPECT_EQ(number(dear, "cost_ratio"), 500);
  EXPECT_LT(dear.get<std::string>("due"), usual.get<std::string>("due"));
  EXPECT_THAT(run_patina(command({"--panels", panels, "--format", "csv"})).out,
              AllOf(StartsWith("platform,panel,action,due,kind,p_failed,p05,p25,p50,p75,p95,why,"),
                    HasSubstr("'=Pier 2")));
  EXPECT_THAT(run_patina(command({})).out,
              HasSubstr("On 2025-05-21: 1 to repair, 0 to inspect and 2 to schedule; 1 overdue."));
}

}  // namespace
}  // namespace patina::test
