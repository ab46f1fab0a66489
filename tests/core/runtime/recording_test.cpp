#include "core/runtime/recording.h"

#include <algorithm>

#include <gmock/gmock.h>

#include "core/base/files.h"
#include "core/engine/inspection_log.h"
#include "core/engine/panel.h"
#include "core/engine/platform.h"
#include "core/runtime/alarms.h"
#include "core/runtime/rename.h"
#include "core/runtime/stored_fold.h"
#include "core/store/codec/codec.h"
#include "core/store/schema.h"
#include "tests/core/runtime/gateway.h"
#include "tests/support/errors.h"

namespace patina::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr Time kVisit = std::chrono::sys_days(std::chrono::year(2025) / 4 / 1);

template <class Change>
void write_to(Gateway& gateway, const Change& change) {
  gateway.store().write(store::Store::Sync::later, change);
}

std::optional<Alarm> coating_alarm(Gateway& gateway) {
  const std::vector<Alarm>& alarms = gateway.settle().alarms;
  const auto found = std::ranges::find(alarms, "coating", &Alarm::kind);
  return found == alarms.end() ? std::nullopt : std::optional(*found);
}

Forecast coating_forecast(const std::vector<Forecast>& forecasts) {
  const auto found = std::ranges::find(forecasts, Kind::coating, &Forecast::kind);
  return found == forecasts.end() ? Forecast() : *found;
}

// In this model, the coating "tough" takes e times as much wear as "plain".
Config config_with_coating(const std::string& listed) {
  Config config = chamber_config();
  for (auto& rule : config.setup.model.lifetime.rules) {
    auto& thresholds = rule.thresholds;
    thresholds.by_coating["plain"] = thresholds.by_coating["tough"] = thresholds.pool;
    thresholds.by_coating["tough"].location += 1;
  }
  config.setup.panels = {{.platform = kPlatform, .panel = "1", .coating = listed}};
  return config;
}

TEST(Inspections, OneWithoutWordsHasTheBytesOfTheFirstRelease) {
  const std::vector<std::string> panels = {"a", "b"};
  std::string body;
  store::encode(Inspection{kVisit, "b", Finding::recoated}, panels, body);
  EXPECT_EQ(body, "\x02\x01\x02");

  Input decoded = Inspection{.note = "left over"};
  store::decode(kVisit, body, panels, decoded);
  EXPECT_EQ(std::get<Inspection>(decoded).note, "");
}

TEST(Inspections, ANewCoatingHoldsThroughRetentionARestartAndARename) {
  std::vector<Input> inputs = simulated_inputs(20, 10 * kMinute);
  Inspection work{time_of(inputs.front()) + 5 * kDay, "1", Finding::recoated};
  const auto as_listed = [&](const std::string& coating) {
    std::vector<Input> all = inputs;
    all.emplace_back(work);
    return coating_forecast(fold_in_order(config_with_coating(coating), all).forecasts);
  };
  const Forecast tough = as_listed("tough");
  ASSERT_GT(tough.quantile(2), as_listed("plain").quantile(2));

  work = {work.time, "1", Finding::recoated, "Two coats.", "Ann", "tough"};
  inputs.emplace_back(work);
  Config config = config_with_coating("plain");
  config.store.keep = 7 * kDay;
  Gateway gateway(config);
  gateway.receive(inputs);
  gateway.settle();
  gateway.now += 7 * kHour;
  gateway.settle();
  gateway.restart();
  EXPECT_EQ(coating_forecast(gateway.settle().forecasts), tough);
  EXPECT_THAT(gateway.settle().inspections, ElementsAre(work));

  write_to(gateway, [&](store::Connection& db) {
    EXPECT_GT(store::require_platform(db, kPlatform).cut, work.time);
    store::add_platform(db, "pier");  // So each input is written anew.
    rename_platform(db, kPlatform, "pier", config.setup.settings);
  });
  store::Connection db = store::open_for_reading(gateway.store().path());
  Platform pier("pier", std::make_shared<patina::Setup>(config.setup));
  StoredFold(db, pier, StoredFold::Start::first_input).finish(db);
  EXPECT_EQ(coating_forecast(pier.forecasts()).quantile(2), tough.quantile(2));
  EXPECT_THAT(pier.inspections(), ElementsAre(work));
}

TEST(Inspections, TheLatestStatementNamesTheCoating) {
  const auto coating_after = [](std::optional<Time> coated_at,
                                const std::vector<std::string>& applied) {
    Config config = config_with_coating("plain");
    config.setup.panels[0].coated_at = coated_at;
    Platform platform(kPlatform, std::make_shared<patina::Setup>(config.setup));
    for (Time time = kVisit; const std::string& coating : applied) {
      platform.add(
          Inspection{.time = time, .panel = "1", .finding = Finding::recoated, .coating = coating});
      time += kDay;
    }
    platform.settle();
    platform.restore(platform.snapshot().value());
    return platform.panel("1")->context.entry.coating;
  };
  EXPECT_EQ(coating_after({}, {""}), "plain");
  EXPECT_EQ(coating_after({}, {"tough", ""}), "tough");
  EXPECT_EQ(coating_after(kVisit, {"tough"}), "tough");
  EXPECT_EQ(coating_after(kVisit + kDay, {"tough"}), "plain");
}

TEST(Inspections, TwoAccountsOfOneFindingAreBothShownAndDoNotConflict) {
  const Inspection first{kVisit, "1", Finding::blistered, "At the edge.", "Ann"};
  const Inspection second{kVisit, "1", Finding::blistered, "Near the bolt.", "Bo"};
  Gateway gateway(chamber_config());
  gateway.receive(std::vector<Input>{second, first, second});
  EXPECT_THAT(gateway.settle().inspections, ElementsAre(first, second));
  EXPECT_EQ(gateway.settle().status.conflicts, 0);
  gateway.receive(std::vector<Input>{Inspection{kVisit, "1", Finding::sound}});
  EXPECT_EQ(gateway.settle().status.conflicts, 1);
}

TEST(Inspections, TheLogKeepsTheNewestOfEachPanel) {
  InspectionLog log;
  log.add({kVisit, "a"});
  for (int day = 0; day < 150; ++day) log.add({kVisit + day * kDay, "b"});
  ASSERT_EQ(log.all().size(), 101);
  EXPECT_EQ(log.all()[1].time, kVisit + 50 * kDay);
}

TEST(Inspections, ANameThatOnlyTheyUseIsFlaggedUntilSomethingIsMeasured) {
  Gateway gateway(config_with_coating("plain"));
  gateway.receive(std::vector<Input>{Inspection{kVisit, "1"}});
  EXPECT_THAT(gateway.settle().status.faults, IsEmpty()) << "the panels file lists it";
  gateway.receive(std::vector<Input>{Inspection{kVisit, "2"}});
  EXPECT_THAT(gateway.settle().status.faults, ElementsAre(HasSubstr("panel 2 of dock")));
  gateway.receive(std::vector<Input>{Growth{kVisit, "2", 1}});
  EXPECT_THAT(gateway.settle().status.faults, IsEmpty());
}

TEST(Inspections, BlistersThatThePanelsFileRulesOutStillCallForAVisit) {
  std::vector<Input> inputs = simulated_inputs(10, 10 * kMinute);
  const Time end = time_of(inputs.back());
  inputs.emplace_back(Inspection{end + kMinute, "1", Finding::blistered});
  Config not_yet_coated = config_with_coating("plain");
  not_yet_coated.setup.panels[0].coated_at = end + 300 * kDay;
  for (const Config& config : {config_with_coating("bare"), not_yet_coated}) {
    Gateway gateway(config);
    gateway.receive(inputs);
    EXPECT_THAT(gateway.settle().status.faults, ElementsAre(HasSubstr("Blisters were found")));
    const Plan plan = *gateway.settle().plan_for("1");
    EXPECT_EQ(plan.action, Action::inspect);
    EXPECT_TRUE(plan.is_due_by(end + kMinute));
    EXPECT_THAT(plan.why, HasSubstr("Blisters were found"));

    gateway.receive(std::vector<Input>{Inspection{end + kHour, "1", Finding::sound}});
    EXPECT_THAT(gateway.settle().status.faults, IsEmpty());
  }
}

TEST(Recording, BlistersThatALaterFindingOverrulesBringAWarning) {
  Gateway gateway(chamber_config());
  const std::vector<Input> inputs = simulated_inputs(1, 10 * kMinute);
  const Time now = time_of(inputs.back());
  const Inspection sound{now, "1", Finding::sound};
  gateway.receive(inputs);
  gateway.receive(std::vector<Input>{sound});
  write_to(gateway, [&](store::Connection& db) {
    const auto warning = [&](Time time, const char* panel, Finding finding) {
      return inspection_warning(db, kPlatform, {time, panel, finding}, now);
    };
    EXPECT_THAT(warning(now - kHour, "1", Finding::blistered), HasSubstr(describe(sound)));
    EXPECT_EQ(warning(now - kHour, "2", Finding::blistered), "");
    EXPECT_EQ(warning(now, "1", Finding::blistered), "");
    EXPECT_THAT(warning(now + kHour, "1", Finding::sound), HasSubstr("in the future"));
    EXPECT_THAT(error_from([&] {
                  undo_inspection(db, kPlatform, {now - kSecond, "1", Finding::sound}, now);
                }),
                HasSubstr("the nearest is at " + format_time(now)));
  });
}

TEST(Recording, AnUndoTakesOneFindingBackAndRecordingItAgainRestoresIt) {
  Gateway gateway(chamber_config());
  const Inspection found{kVisit, "1", Finding::blistered};
  const Inspection work{kVisit, "1", Finding::recoated, "", "Ann"};
  const auto record = [&gateway](const Inspection& inspection) {
    bool is_new = false;
    write_to(gateway, [&](store::Connection& db) {
      is_new = record_inspection(db, kPlatform, inspection, *gateway.config, gateway.now);
    });
    return is_new;
  };
  const auto undo = [&] {
    write_to(gateway, [&](auto& db) { undo_inspection(db, kPlatform, work, gateway.now); });
  };
  EXPECT_TRUE(record(found));
  EXPECT_TRUE(record(work));
  EXPECT_FALSE(record(work));
  EXPECT_EQ(coating_alarm(gateway), std::nullopt);

  undo();
  EXPECT_EQ(coating_alarm(gateway).value().cause, Alarm::Cause::failure);
  write_to(gateway, [&](auto& db) { acknowledge_alarm(db, {kPlatform, "1"}, "Bo", gateway.now); });
  EXPECT_NE(coating_alarm(gateway).value().acknowledged, std::nullopt);
  EXPECT_THAT(error_from(undo), HasSubstr("has no record of recoated on panel 1"));
  gateway.receive(std::vector<Input>{work});
  EXPECT_THAT(gateway.settle().inspections, ElementsAre(found)) << "a redelivery restores nothing";
  EXPECT_TRUE(record(work));
  EXPECT_EQ(coating_alarm(gateway), std::nullopt);
}

TEST(Acknowledgements, OneIsAnnouncedSurvivesARestartAndEndsWithItsAlarm) {
  Gateway gateway(chamber_config());
  gateway.receive(std::vector<Input>{Inspection{kVisit, "1", Finding::blistered}});
  gateway.settle();
  const auto acknowledge = [&gateway](const AlarmChoice& choice, const std::string& by) {
    return error_from([&] {
      write_to(gateway, [&](auto& db) { acknowledge_alarm(db, choice, by, gateway.now); });
    });
  };
  EXPECT_THAT(acknowledge({kPlatform, "2"}, "Ann"), HasSubstr("has the coating alarm of panel 1"));
  EXPECT_THAT(acknowledge({kPlatform, "1"}, " "), HasSubstr("say who"));
  EXPECT_THAT(acknowledge({kPlatform, "1", "coating", "window"}, "Ann"), HasSubstr("has changed"));
  EXPECT_EQ(coating_alarm(gateway).value().acknowledged, std::nullopt);

  acknowledge({kPlatform, "1"}, "Ann");
  acknowledge({kPlatform, "1"}, "Bo");
  gateway.restart();
  const Acknowledgement by_ann{gateway.now, "Ann"};
  EXPECT_EQ(coating_alarm(gateway).value().acknowledged, by_ann);
  ASSERT_EQ(gateway.alarm_notices().size(), 2);
  EXPECT_EQ(gateway.alarm_notices()[1].alarm, coating_alarm(gateway));

  gateway.receive(std::vector<Input>{Inspection{kVisit + kDay, "1", Finding::recoated},
                                     Inspection{kVisit + 2 * kDay, "1", Finding::blistered}});
  EXPECT_EQ(coating_alarm(gateway).value().acknowledged, std::nullopt);
}

// A forecast that would raise an alarm of this cause, with a lead time of ten days.
Forecast forecast_with(Alarm::Cause cause) {
  using enum Alarm::Cause;
  Forecast forecast{.state = cause == failure ? State::failed : State::warning,
                    .days_ahead = Window{{cause == window ? 5.0 : 90.0, 95, 96, 97, 98}, 0},
                    .calibrated = true,
                    .unconfirmed = cause == unconfirmed};
  forecast.details.add("p_undetected", cause == probable_failure ? 0.9 : 0.0)
      .add("thinnest_below_limit", cause == thinnest_reading);
  return forecast;
}

TEST(Acknowledgements, OneLapsesOnlyIfTheAlarmGetsWorse) {
  using enum Alarm::Cause;
  const std::vector<std::pair<Alarm::Cause, int>> gravities = {
      {unconfirmed, 0},      {window, 1},           {overdue, 1},
      {probable_failure, 2}, {thinnest_reading, 2}, {failure, 3}};
  for (const auto& [before, was] : gravities) {
    Alarm standing = alarm_for(forecast_with(before), {}, 10 * kDay).value();
    EXPECT_EQ(name_of(standing.cause), name_of(before));
    standing.acknowledged = {kVisit, "Ann"};
    standing.text = "These are the words of another release.";
    EXPECT_EQ(alarm_for(forecast_with(before), standing, 10 * kDay), standing);
    for (const auto& [after, is] : gravities) {
      EXPECT_EQ(
          alarm_for(forecast_with(after), standing, 10 * kDay).value().acknowledged.has_value(),
          is <= was)
          << name_of(before) << " to " << name_of(after);
    }
  }
}

TEST(Alarms, ThoseOfTheFirstReleaseGetTheirCausesAndStandAsTheyWere) {
  const Scratch folder;
  const std::string path = folder.path("patina.db");
  {
    store::Connection db(folder.write("patina.db", ""), store::Connection::Mode::write);
    store::migrate(db, store::migrations().first(1));
    db.run_script(R"sql(
      INSERT INTO alarms VALUES
        ('dock', '', 'silent', 1, 0, 0, 'dock has sent no reading since the one of 2025-03-03T08:00:00Z.'),
        ('dock', '1', 'coating', 1, 1, 0, 'The coating on panel 1 of dock had failed by 1970-01-01.'),
        ('dock', '2', 'coating', 1, 0, 0, 'The coating on panel 2 of dock has outlasted what its model expects: inspect it.'),
        ('dock', '3', 'coating', 1, 0, 0, 'The coating on panel 3 of dock may fail as early as 2025-03-09, as forecast on 2025-03-03.');
      INSERT INTO outbox SELECT NULL, *, NULL, NULL FROM alarms;)sql");
  }
  const store::Store upgraded({.path = path});
  store::Connection db = store::open_for_reading(path);
  const auto notices = store::waiting_notices(db, 0, 10);
  std::vector<std::string_view> causes;
  for (const auto& [alarm, standing] : store::stored_alarms(db, "dock")) {
    EXPECT_EQ(std::get<store::AlarmState>(notices.at(causes.size()).what).alarm, alarm);
    causes.push_back(name_of(alarm.cause));
    if (alarm.panel.empty()) continue;
    EXPECT_EQ(alarm_for(forecast_with(alarm.cause), alarm, 10 * kDay), alarm);
  }
  EXPECT_THAT(causes, ElementsAre("silence", "failure", "overdue", "window"));
}

}  // namespace
}  // namespace patina::test
