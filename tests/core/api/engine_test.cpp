#include <algorithm>
#include <cmath>
#include <random>

#include <gmock/gmock.h>
#include <patina/patina.h>

#include "core/base/files.h"
#include "core/base/text.h"
#include "tests/support/json.h"
#include "tests/support/process.h"

namespace patina::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

const Time kStart = *parse_time("2025-03-03");

std::string json_lines(const std::vector<api::Forecast>& forecasts) {
  std::string lines;
  for (const api::Forecast& forecast : forecasts) lines += forecast.json + '\n';
  return lines;
}

// Not with Logs: that would link the protobuf schema a second time, beside the library's.
std::vector<api::Reading> read_canonical(std::string_view log) {
  const auto lines = split(trim(log), '\n');
  const auto headings = split(lines.at(0), ',');
  std::vector<api::Reading> readings;
  for (std::size_t row = 1; row < lines.size(); ++row) {
    const auto cells = split(lines[row], ',');
    readings.push_back({parse_time(cells.at(0)).value(), parse_number(cells.at(1)),
                        parse_number(cells.at(2)), parse_number(cells.at(3))});
    for (std::size_t i = 4; i < cells.size(); ++i) {
      const std::string panel(split(headings.at(i), '_').back());
      if (const auto current = parse_number(cells[i])) readings.back().zra[panel] = *current;
    }
  }
  return readings;
}

class SimulatedLog : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_EQ(run_patina({"simulate", "-o", folder.path("fleet"), "--profile", "chamber",
                          "--platforms", "1", "--days", "12", "--interval", "15m"})
                  .status,
              0);
    const std::string log = folder.path("fleet/logs/chamber-01.csv");
    replayed = run_patina({"replay", log, "--config", config, "--format", "json"}).out;
    ASSERT_THAT(replayed, HasSubstr("p50"));

    readings = read_canonical(read_file(log));
  }

  Scratch folder;
  std::string config = folder.write("patina.toml", "profile = 'chamber'\nmetal_loss.limit = 50\n");
  api::Engine engine{{.config_file = config}};
  std::vector<api::Reading> readings;
  std::string replayed;
};

TEST_F(SimulatedLog, GivesThePlansOfTheCommand) {
  for (const api::Reading& reading : readings) engine.add("chamber-01", reading);
  std::string lines;
  for (const api::Plan& plan : engine.plans()) {
    lines += plan.json + '\n';
    EXPECT_EQ(parse_json(plan.json).get<std::string>("action"), plan.action);
    EXPECT_EQ(parse_json(plan.json).get<std::string>("p25"), format_time(plan.p25.value()));
  }
  EXPECT_THAT(lines, HasSubstr("p50"));
  EXPECT_EQ(
      lines,
      run_patina({"plan", folder.path("fleet/logs"), "--config", config, "--format", "json"}).out);
}

TEST_F(SimulatedLog, GivesWhatReplayGivesHoweverOftenItIsAsked) {
  for (std::size_t i = 0; i < readings.size(); ++i) {
    EXPECT_EQ(engine.add("chamber-01", readings[i]).kept, 1U);
    if (i % 100 == 0) engine.forecasts();
  }
  EXPECT_EQ(json_lines(engine.forecasts()), replayed);
}

TEST_F(SimulatedLog, OrderAndRepeatsChangeNothing) {
  std::vector<api::Reading> twice = readings;
  twice.insert(twice.end(), readings.begin(), readings.end());
  std::ranges::shuffle(twice, std::mt19937(1));
  for (std::size_t i = 0; i < twice.size(); ++i) {
    engine.add("chamber-01", twice[i]);
    if (i % 500 == 0) engine.forecasts();
  }
  EXPECT_EQ(json_lines(engine.forecasts()), replayed);
}

TEST_F(SimulatedLog, ChannelsOfOneTimeMayComeEitherSideOfAForecast) {
  const api::Reading currents{.time = readings.back().time,
                              .zra = std::exchange(readings.back().zra, {})};
  for (const api::Reading& reading : readings) engine.add("chamber-01", reading);
  ASSERT_NE(json_lines(engine.forecasts()), replayed);
  engine.add("chamber-01", currents);
  EXPECT_EQ(json_lines(engine.forecasts()), replayed);
}

TEST_F(SimulatedLog, FieldsAgreeWithTheJson) {
  for (const api::Reading& reading : readings) engine.add("chamber-01", reading);
  const api::Forecast forecast = engine.forecasts("chamber-01").at(0);
  Record fields;
  fields.add("platform", forecast.platform)
      .add("panel", forecast.panel)
      .add("kind", forecast.kind)
      .add("as_of", format_time(forecast.as_of))
      .add("state", forecast.state)
      .add("p05", format_time(forecast.p05.value()))
      .add("p25", format_time(forecast.p25.value()))
      .add("p50", format_time(forecast.p50.value()))
      .add("p75", format_time(forecast.p75.value()))
      .add("p95", format_time(forecast.p95.value()))
      .add("p_beyond_horizon", forecast.p_beyond_horizon.value())
      .add("days_left", forecast.days_left.value())
      .add("model", forecast.model)
      .add("calibrated", forecast.calibrated)
      .add("reason", forecast.reason);
  EXPECT_THAT(parse_json(forecast.json).fields(), testing::IsSupersetOf(fields.fields()));
  EXPECT_TRUE(engine.forecasts("another").empty());
}

TEST(Library, RejectsABadValueAndKeepsTheRest) {
  api::Engine engine;
  const api::Intake intake =
      engine.add("dock", {.time = kStart, .rh = 400, .zra = {{"1", 0.4}, {"2", NAN}}});
  EXPECT_EQ(intake.kept, 1U);
  EXPECT_EQ(intake.rejected, 2U);
  EXPECT_THAT(intake.reasons, ElementsAre(HasSubstr("dock: rh: 400"), HasSubstr("zra.2")));
  EXPECT_THAT(engine.forecasts(), testing::Each(testing::Field(&api::Forecast::panel, "1")));
}

TEST(Library, RejectsBadNamesAndTimes) {
  api::Engine engine;
  const auto why = [&engine](const char* platform, Time time) {
    return engine.add(platform, {.time = time, .zra = {{"1", 0.4}}}).reasons;
  };
  EXPECT_THAT(why("a/b", kStart), ElementsAre(HasSubstr("platform")));
  EXPECT_THAT(why("dock", Time()), ElementsAre(HasSubstr("clock.earliest")));
  EXPECT_THAT(why("dock", Time::max()), ElementsAre(HasSubstr("time")));
  EXPECT_TRUE(engine.forecasts().empty());
}

TEST(Library, TakesOtherInputsAsMessages) {
  api::Engine engine;
  const std::string topic = "patina/v1/in/dock/1/growth";
  EXPECT_EQ(engine.add_message(topic, R"({"value": 1})").rejected, 1U);
  EXPECT_EQ(engine.add_message(topic, R"({"time": "2025-03-03", "value": 1})").kept, 1U);
  EXPECT_THAT(engine.forecasts(), ElementsAre(testing::Field(&api::Forecast::kind, "growth")));
}

TEST(Library, ThrowsItsOwnErrorForABadConfiguration) {
  EXPECT_THAT([] { api::Engine({.settings = {"max_gab=1h"}}); },
              testing::ThrowsMessage<api::Error>(HasSubstr("max_gap")));
  EXPECT_THROW(api::Engine({.model_file = "/nonexistent/model.toml"}), api::Error);
}

}  // namespace
}  // namespace patina::test
