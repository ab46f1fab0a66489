#include <gmock/gmock.h>

#include "core/base/files.h"
#include "core/base/text.h"
#include "tests/tools/cli/results.h"

namespace patina::test {
namespace {

using testing::HasSubstr;

// Three weeks from 2025-03-01, humid by night and dry by day.
std::string hourly_weather() {
  std::string text = "time,rh,temperature\n";
  const Time start = parse_time("2025-03-01").value();
  for (int hour = 0; hour <= 21 * 24; ++hour) {
    const bool lost = hour > 100 && hour < 170;
    if (!lost) text += format_time(start + hour * kHour) + (hour % 24 < 9 ? ",93,8\n" : ",45,19\n");
  }
  return text;
}

class Outdoors : public testing::Test {
 protected:
  Finished simulate(std::vector<std::string> options = {}) const {
    options.insert(options.begin(), {"simulate", "-o", scratch.path("fleet"), "--platforms", "1",
                                     "--weather", weather});
    return run_patina(options);
  }

  const Scratch scratch;
  std::string weather = scratch.write("weather.csv", hourly_weather());
  const std::string log = scratch.path("fleet/logs/site-01.csv");
};

TEST_F(Outdoors, ASimulatedFleetLivesThroughTheWeatherFileAndItsGaps) {
  ASSERT_EQ(simulate().status, 0);
  const std::string text = read_file(log);
  const std::vector<std::string_view> lines = split(text, '\n');
  EXPECT_THAT(std::string(lines.at(std::size_t{21} * 48)),
              testing::StartsWith("2025-03-21T23:30:00Z"));
  for (std::size_t day = 0; day < 21; ++day) {
    const auto rh_at = [&](std::size_t hour) {
      return parse_number(split(lines.at(1 + 48 * day + 2 * hour), ',').at(1)).value();
    };
    EXPECT_NEAR(rh_at(3) - rh_at(15), 93 - 45, 7) << day;
  }
}

TEST_F(Outdoors, AValueThatIsLeftOutOfTheWeatherIsNamed) {
  weather = scratch.write("typed.csv", hourly_weather() + "2025-03-22T01:00:00Z,93,(8)\n");
  EXPECT_TRUE(complains(simulate(), 0, "(8)"));
}

TEST_F(Outdoors, WeatherThatDoesNotFitIsRefused) {
  EXPECT_TRUE(complains(simulate({"--days", "30"}), 2, "runs from 2025-03-01 to 2025-03-22"));
  EXPECT_TRUE(complains(simulate({"--profile", "chamber"}), 2, "for the outdoor profile"));
  weather = scratch.write("rh.csv", "time,rh\n2025-03-01,50\n2025-03-05,60\n");
  EXPECT_TRUE(complains(simulate(), 1, "a day of humidity and temperature"));
}

TEST_F(Outdoors, ACoatingOnTheBuiltInPriorIsNotKnownAndABareSensorHasNone) {
  ASSERT_EQ(simulate().status, 0);
  const std::string panels = scratch.write(
      "panels.csv", "platform,panel,coating\nsite-01,1,epoxy\nsite-01,2,Bare\nsite-01,3,NONE\n");
  std::vector<Record> coatings = results_of({"replay", log, "--panels", panels});
  std::erase_if(coatings,
                [](const Record& one) { return one.get<std::string>("kind") != "coating"; });
  ASSERT_EQ(coatings.size(), 1);
  EXPECT_EQ(coatings[0].get<std::string>("state"), "ok");
  EXPECT_EQ(coatings[0].get<bool>("known"), false);
  EXPECT_THAT(run_patina({"replay", log}).out,
              testing::AllOf(HasSubstr("not known"), HasSubstr("p_undetected")));

  const std::string report = scratch.path("report.html");
  ASSERT_EQ(run_patina({"report", log, "-o", report}).status, 0);
  EXPECT_THAT(read_file(report), HasSubstr("coating</small> <span class='badge not-known'>"));
  EXPECT_THAT(read_file(report), HasSubstr("Lingering current"));
}

}  // namespace
}  // namespace patina::test
