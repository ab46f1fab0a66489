#include "core/formats/logs/panels_file.h"

#include <gmock/gmock.h>

#include "tests/core/formats/table/helpers.h"
#include "tests/support/files.h"

namespace patina::test {
namespace {

PanelsFile panels_of(std::string_view content, FailureTimes failure_times = FailureTimes::read) {
  return read_panels_file(Scratch().write("panels.csv", content), {}, failure_times);
}

TEST(PanelsFile, IsSortedWithItsFailureTimes) {
  const PanelsFile file = panels_of(
      "Fleet 2025\nPlatform;Panel;Coating;Coated at;Failure time;Metal loss limit "
      "(g/m²);growth_limit\n"
      "roof;1;;;;;\n"
      "quay;'=2;none;13/01/2025;2025-06-01T00:00:00Z;12,5;-0,4\n"
      "quay;1;N/A;02/01/2025;;;\n");
  const std::vector<PanelEntry> expected = {
      {"quay", "1", "", parse_time("2025-01-02")},
      {"quay", "=2", "none", parse_time("2025-01-13"), 12.5, -0.4},
      {"roof", "1"}};
  EXPECT_EQ(file.panels, expected);
  EXPECT_EQ(file.failure_times,
            (std::vector<std::optional<Time>>{{}, parse_time("2025-06-01"), {}}));
}

TEST(PanelsFile, MayBeAllText) {
  const PanelsFile file = panels_of("platform,panel,coating\nquay,A,epoxy\nquay,1,epoxy\n");
  EXPECT_EQ(file.panels.size(), 2U);
  EXPECT_FALSE(file.failure_times);
  EXPECT_THAT(file.warnings, testing::IsEmpty());
  EXPECT_EQ(panels_of("platform,panel,coating\nquay,A,Zn/Ni + epoxy\n").panels.at(0).coating,
            "Zn/Ni + epoxy");
}

TEST(PanelsFile, FailureTimesAreNotEvenParsedUnlessAskedFor) {
  const char* content = "platform,panel,coating,failure_time\nquay,1,epoxy,soon\n";
  EXPECT_FALSE(panels_of(content, FailureTimes::ignore).failure_times);
  EXPECT_THAT(error_from([&] { panels_of(content); }),
              testing::HasSubstr("panels.csv:2: failure_time"));
}

TEST(PanelsFile, NamesWhatIsWrong) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"platform,panel\nquay,1\nroof,1\nquay,1\n",
       "panels.csv:4: panel \"1\" of \"quay\" is already listed"},
      {"platform,panel\nquay,1\n,2\n", "panels.csv:3: platform: the name is empty"},
      {"platform,panel\nquay,a/b\n", "panels.csv:2: panel: the name \"a/b\""},
      {"platform,coating\nquay,epoxy\n", "has no column \"panel\""},
      {"platform,panel,thickness_limit\nquay,1,0\n",
       "panels.csv:2: thickness_limit: 0 is not above zero"},
      {"platform,panel,coated_at,failure_time\nquay,1,2025-02-01,2025-01-01\n",
       "is before coated_at"},
  };
  for (const auto& each : cases) {
    EXPECT_THAT(error_from([&] { panels_of(each.first); }), testing::HasSubstr(each.second));
  }
}

TEST(PanelsFile, WarnsOfWhatWouldSilentlyMatchNothing) {
  EXPECT_THAT(panels_of("platform,panel,failed_at\nquay,1.0,2025-01-01\n").warnings,
              testing::ElementsAre(testing::HasSubstr("skipped \"failed_at\""),
                                   testing::HasSubstr("\"1.0\" is not the log's \"1\"")));
}

}  // namespace
}  // namespace patina::test
