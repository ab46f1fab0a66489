#include <gmock/gmock.h>

#include "core/base/files.h"
#include "tests/support/json.h"
#include "tests/support/process.h"

namespace patina::test {
namespace {

class ReportCommand : public ::testing::Test {
 protected:
  ReportCommand() {
    run_patina({"simulate", "-o", folder.path("fleet"), "--platforms", "2", "--panels", "2",
                "--days", "20"});
  }

  std::string report(std::vector<std::string> arguments, const std::string& input = "") const {
    arguments.insert(arguments.begin(), {"report", "-o", folder.path("report.html")});
    const Finished finished = run_patina(arguments, input);
    EXPECT_EQ(finished.status, 0) << finished.err;
    return read_file(folder.path("report.html"));
  }

  Scratch folder;
  std::string logs = folder.path("fleet/logs");
};

bool holds(const std::string& html, const std::string& text) {
  return html.find(text) != std::string::npos;
}

TEST_F(ReportCommand, LogsAndTheirDatabaseGiveOneFileWithReplaysForecasts) {
  const std::string db = folder.path("fleet.db");
  const Finished replay = run_patina({"replay", logs, "--db", db, "--format", "json"});
  const std::string html = report({logs});
  EXPECT_EQ(report({"--db", db}), html);

  int windows = 0;
  for (const Record& forecast : parse_json_lines(replay.out)) {
    if (const auto median = forecast.get<std::string>("p50")) {
      EXPECT_TRUE(holds(html, "by <b>" + median->substr(0, 10))) << *median;
      ++windows;
    }
  }
  EXPECT_EQ(windows, 4);
  for (const char* outside : {"http:", "https:", "src=", "<link", "<script", "url("}) {
    EXPECT_FALSE(holds(html, outside)) << outside;
  }
}

TEST_F(ReportCommand, OnlyTheMostUrgentPanelsGetCharts) {
  const std::string html = report({logs, "--details", "1"});
  EXPECT_TRUE(holds(html, "4 panels on 2 platforms"));
  EXPECT_TRUE(holds(html, "href='#panel-1'") && holds(html, "id='panel-1'"));
  EXPECT_FALSE(holds(html, "panel-2"));
}

TEST_F(ReportCommand, LeavesOutARetiredPlatform) {
  const std::string db = folder.path("fleet.db");
  run_patina({"replay", logs, "--db", db});
  run_patina({"retire", "--db", db, "--platform", "site-01"});
  const std::string html = report({"--db", db});
  EXPECT_TRUE(holds(html, "2 panels on 1 platform."));
  EXPECT_FALSE(holds(html, "site-01"));
}

TEST_F(ReportCommand, StandardInputCanBeTheLog) {
  const std::string log = logs + "/site-01.csv";
  EXPECT_EQ(report({"-", "--platform", "site-01"}, read_file(log)), report({log}));
}

TEST_F(ReportCommand, SaysWhyThereIsNothingToReport) {
  const std::string log = folder.write("air.csv", "time,rh\n2025-03-03T08:00:00Z,50\n");
  const Finished finished = run_patina({"report", log, "-o", folder.path("report.html")});
  EXPECT_EQ(finished.status, 1);
  EXPECT_THAT(finished.err, ::testing::HasSubstr("no panel"));
}

}  // namespace
}  // namespace patina::test
