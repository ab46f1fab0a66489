#include <algorithm>
#include <utility>

#include <gmock/gmock.h>
#include <malloc.h>
#include <rapidcheck.h>

#include "core/base/random.h"
#include "core/domain/exposure_records.h"
#include "core/runtime/alarms.h"
#include "core/runtime/retention.h"
#include "core/store/corrections.h"
#include "tests/core/runtime/gateway.h"
#include "tests/support/errors.h"
#include "tools/simulator/simulated_platform.h"

namespace patina::test {
namespace {

using testing::HasSubstr;

// Readings, some of them disputed, and a measurement of each other kind now and then.
std::vector<Input> eventful_inputs(int days, Random& random) {
  std::vector<Input> inputs = simulated_inputs(days, 10 * kMinute, random());
  const std::size_t readings = inputs.size();
  for (int i = 0; i < 6; ++i) {
    const Time time = time_of(inputs[random.below(readings)]);
    const double age = to_days(time - time_of(inputs.front()));
    inputs.insert(inputs.end(), {Reading{.time = time, .zra = {{"1", 5 * random.uniform()}}},
                                 MetalLoss{time, "2", 0.1 * age}, Growth{time, "1", 9 + age}});
    if (i == 0) inputs.emplace_back(Inspection{time, "2", Finding::recoated});
  }
  return inputs;
}

template <class Property>
void check_property(int cases, const Property& property) {
  auto parameters = rc::detail::configuration().testParams;
  parameters.maxSuccess = cases;
  parameters.disableShrinking = true;
  const auto result = rc::detail::checkTestable(property, rc::detail::TestMetadata{}, parameters);
  std::ostringstream account;
  rc::detail::printResultMessage(result, account);
  EXPECT_TRUE(result.template is<rc::detail::SuccessResult>()) << account.str();
}

TEST(OneRule, AnyOrderRepeatOrRestartGivesTheSameForecastsAndEvents) {
  check_property(12, [] {
    Random random(*rc::gen::resize(100, rc::gen::arbitrary<std::uint64_t>()));
    const std::vector<Input> inputs = eventful_inputs(25, random);
    std::vector<std::span<const Input>> messages;
    for (std::span<const Input> rest = inputs; !rest.empty();) {
      messages.push_back(rest.first(std::min(rest.size(), 1 + random.below(200))));
      rest = rest.subspan(messages.back().size());
      if (random.below(5) == 0) messages.push_back(messages[random.below(messages.size())]);
    }
    for (std::size_t swaps = random.below(30); swaps > 0; --swaps) {
      std::swap(messages[random.below(messages.size())], messages[random.below(messages.size())]);
    }

    const std::size_t most_in_memory = random.below(2);
    Gateway gateway(chamber_config(), most_in_memory);
    for (const auto message : messages) {
      gateway.receive(message);
      if (random.below(3) == 0) gateway.settle();
      if (random.below(8) == 0) gateway.restart();
    }
    const Folded expected = fold_in_order(*gateway.config, inputs);
    RC_ASSERT(gateway.settle().forecasts == expected.forecasts);
    RC_ASSERT(gateway.standing_events() == expected.events);
  });
}

class Running : public testing::Test {
 protected:
  Running() {
    gateway.now = time_of(inputs.back()) + 365 * kDay;
    gateway.receive(inputs);
    gateway.settle();
  }

  void expect_fold_of(const std::vector<Input>& admitted) {
    const Folded expected = fold_in_order(*gateway.config, admitted);
    EXPECT_EQ(gateway.settle().forecasts, expected.forecasts);
    EXPECT_EQ(gateway.standing_events(), expected.events);
    EXPECT_EQ(monthly_records(gateway.settle().exposure), expected.exposure);
  }

  void restart_and_let_retention_run() {
    gateway.restart();
    gateway.settle();
    gateway.now += kHour;
    gateway.settle();
  }

  int count(store::Sql sql) {
    return *store::open_for_reading(gateway.store().path()).value<int>(sql);
  }

  std::vector<Input> inputs = simulated_inputs(40, 10 * kMinute);
  Gateway gateway{chamber_config()};
};

TEST_F(Running, ADamagedOrStaleSnapshotIsRebuilt) {
  ASSERT_GT(count("SELECT count(*) FROM snapshots"), 0);
  gateway.correct(
      [](auto& db, auto& /*row*/) { db.run("UPDATE snapshots SET state = substr(state, 2)"); });
  gateway.restart();
  expect_fold_of(inputs);

  gateway.config->setup.settings.extraction.floor_ua = 2;
  gateway.restart();
  expect_fold_of(inputs);
}

TEST_F(Running, AVoidedDayIsAsIfItNeverCameUntilRestored) {
  const store::Selection day{time_of(inputs[1000]), time_of(inputs[1143])};
  gateway.correct([&](auto& db, auto& row) { EXPECT_EQ(store::void_inputs(db, row, day), 144); });
  EXPECT_EQ(gateway.receive(inputs).stored, 0) << "a redelivery must not undo it";
  std::vector<Input> rest = inputs;
  rest.erase(rest.begin() + 1000, rest.begin() + 1144);
  expect_fold_of(rest);

  gateway.correct([&](auto& db, auto& row) { store::admit_inputs(db, row, day, true); });
  expect_fold_of(inputs);
}

TEST_F(Running, ImpossibleTimesAreSetAsideUntilAdmitted) {
  const std::vector<Input> strays = {Reading{.time = Time(kHour), .rh = 50},
                                     Reading{.time = gateway.now + 365 * kDay, .rh = 50}};
  EXPECT_EQ(gateway.receive(strays).set_aside, 2);
  expect_fold_of(inputs);
  EXPECT_EQ(gateway.settle().status.set_aside, 2);

  gateway.correct(
      [&](auto& db, auto& row) { store::admit_inputs(db, row, {.from = gateway.now}, false); });
  EXPECT_EQ(gateway.settle().status.last_reading, time_of(strays[1]));
  EXPECT_EQ(gateway.settle().status.set_aside, 1);
}

TEST_F(Running, AnUnsetClockJudgesNothing) {
  gateway.now = Time(kMinute);
  const Input reading = Reading{.time = time_of(inputs.back()) + 900 * kDay, .rh = 50};
  EXPECT_EQ(gateway.receive(std::span(&reading, 1)).set_aside, 0);
  EXPECT_FALSE(gateway.settle().status.stale);
  EXPECT_EQ(judge_time(gateway.now, true, {.earliest = kEarliestTime}, gateway.now),
            store::Withheld::clock_unset);
}

TEST_F(Running, SettingTheClockShowsAReadingFromTheFutureAndRaisesNoSilence) {
  const Time true_time = std::exchange(gateway.now, Time(kMinute));
  gateway.restart();
  gateway.settle();
  gateway.now = true_time;
  EXPECT_EQ(std::ranges::count(gateway.settle().alarms, "silent", &Alarm::kind), 0);

  gateway.now = Time(kMinute);
  const Input reading = Reading{.time = true_time + 900 * kDay, .rh = 50};
  gateway.receive(std::span(&reading, 1));
  gateway.now = true_time;
  EXPECT_THAT(gateway.settle().status.faults, testing::Contains(HasSubstr("in the future")));
}

TEST_F(Running, AWindowFromMeasurementsBecomesAWarningAsReadingsGoOn) {
  gateway.config->setup.settings.growth.options.limit = 100;
  gateway.restart();
  const Time last = time_of(inputs.back());
  std::vector<Input> sizes;
  sizes.reserve(20);
  for (int day = 0; day < 20; ++day) sizes.emplace_back(Growth{last - day * kDay, "1", 20.0 - day});
  const auto warnings_after = [this](std::span<const Input> more) {
    gateway.receive(more);
    inputs.insert(inputs.end(), more.begin(), more.end());
    expect_fold_of(inputs);
    return std::ranges::count(gateway.settle().alarms, "growth", &Alarm::kind);
  };
  EXPECT_EQ(warnings_after(sizes), 0);
  const Time warns_from =
      std::ranges::find(gateway.settle().forecasts, Kind::growth, &Forecast::kind)
          ->quantile(0)
          .value() -
      gateway.config->setup.settings.lead_time;
  ASSERT_GT(warns_from, last + kDay);
  EXPECT_EQ(warnings_after({{Reading{.time = warns_from - kHour, .rh = 50}}}), 0);
  EXPECT_EQ(warnings_after({{Reading{.time = warns_from + kHour, .rh = 50}}}), 1);
  const std::vector<Alarm>& alarms = gateway.settle().alarms;
  EXPECT_THAT(std::ranges::find(alarms, "growth", &Alarm::kind)->text, HasSubstr("as early as"));
}

TEST_F(Running, AVoidedForecastDoesNotComeBack) {
  gateway.config->setup.settings.growth.options.limit = 5;
  gateway.restart();
  const Time time = time_of(inputs.back());
  gateway.receive({{Growth{time, "1", 50}}});
  gateway.settle();
  gateway.correct([](auto& db, auto& row) { store::void_inputs(db, row, {.channel = "growth"}); });
  gateway.settle();
  const std::size_t notices = gateway.alarm_notices().size();
  gateway.receive({{Growth{time, "1", 0.5}}});
  gateway.settle();
  EXPECT_EQ(gateway.alarm_notices().size(), notices);
}

TEST_F(Running, SilenceRaisesOneAlarmThatOutlivesARestart) {
  const auto silent = [this] {
    return std::ranges::count(gateway.settle().alarms, "silent", &Alarm::kind);
  };
  EXPECT_EQ(silent(), 0) << "it has only just been heard";
  gateway.now += 7 * kHour;
  EXPECT_EQ(silent(), 1);
  const std::size_t notices = gateway.alarm_notices().size();
  gateway.restart();
  EXPECT_EQ(silent(), 1);
  EXPECT_EQ(gateway.alarm_notices().size(), notices);

  const Input reading = Reading{.time = gateway.now, .rh = 50};
  gateway.receive(std::span(&reading, 1));
  EXPECT_EQ(silent(), 0);
}

TEST_F(Running, ARetiredPanelIsWithdrawn) {
  gateway.correct([](auto& db, auto& /*row*/) { store::set_retired(db, kPlatform, "1", true); });
  const PlatformView& view = gateway.settle();
  EXPECT_THAT(view.forecasts, testing::Each(testing::Field(&Forecast::panel, "2")));
  EXPECT_THAT(view.withdrawn, testing::Contains(std::pair<std::string, Kind>("1", Kind::coating)));
  EXPECT_EQ(std::ranges::count(view.alarms, "1", &Alarm::panel), 0);
}

TEST_F(Running, RetentionLeavesForecastsAsTheyWereAndOpenToANewModel) {
  const std::vector<Input> visits = {
      Inspection{time_of(inputs[700]) + kMinute, "1", Finding::recoated},
      MetalLoss{time_of(inputs[900]), "2", 1}};
  gateway.receive(visits);
  inputs.insert(inputs.end(), visits.begin(), visits.end());
  for (const int days : {30, 8}) {
    gateway.config->store.keep = days * kDay;
    restart_and_let_retention_run();
    EXPECT_LT(count("SELECT count(*) FROM inputs"), 144 * (days + 7));
    gateway.correct([](auto& db, auto& /*row*/) { db.run("DELETE FROM snapshots"); });
    gateway.restart();
    expect_fold_of(inputs);
  }

  gateway.config->setup.model = built_in_model(Profile::outdoor);
  gateway.config->setup.model.id = "another";
  gateway.restart();
  expect_fold_of(inputs);

  EXPECT_THAT(gateway.receive(std::span(inputs).first(1)).rejects.at(0).cause,
              HasSubstr("summarised"));
  store::Connection db = store::open_for_reading(gateway.store().path());
  EXPECT_EQ(summary_warning(db, gateway.config->setup.settings), std::nullopt);
  EXPECT_NE(summary_warning(db, default_settings(Profile::outdoor)), std::nullopt);
}

TEST(Retention, WaitsForABackfillToEnd) {
  const std::vector<Input> history = simulated_inputs(40, kHour);
  for (const std::size_t most_in_memory : {0, 1}) {
    SCOPED_TRACE(most_in_memory);
    Gateway gateway(chamber_config(), most_in_memory);
    gateway.config->store.keep = 7 * kDay;
    for (const auto part :
         {std::span(history).last(1), std::span(history).first(100), std::span(history)}) {
      EXPECT_EQ(gateway.receive(part).rejected, 0);
      gateway.settle();
    }
    gateway.now += 7 * kHour;
    gateway.settle();
    EXPECT_EQ(gateway.receive(std::span(history).first(1)).rejected, 1);
  }
}

TEST_F(Running, RetentionStopsShortOfAnOutage) {
  gateway.config->store.keep = 30 * kDay;
  const Time lost_at = time_of(inputs.back());
  gateway.config->silent_after = kMinute;
  gateway.receive(
      {{Inspection{lost_at + 20 * kDay, "1"}, Reading{.time = lost_at + 60 * kDay, .rh = 50}}});
  restart_and_let_retention_run();
  EXPECT_EQ(gateway.receive(std::span(inputs).first(1)).rejected, 1);
  const Input held_back = Reading{.time = lost_at + kHour, .rh = 50};
  EXPECT_EQ(gateway.receive(std::span(&held_back, 1)).stored, 1);
}

TEST_F(Running, RetentionBySizeShrinksTheDatabase) {
  store::Connection db = store::open_for_reading(gateway.store().path());
  const auto before = static_cast<double>(store::used_bytes(db));
  gateway.config->store.max_mb = 0.8 * before / 1e6;
  restart_and_let_retention_run();
  expect_fold_of(inputs);
  EXPECT_LT(store::used_bytes(db), 0.8 * before);
}

TEST_F(Running, PanelsPastTheLimitAreRefusedAndTheRestGoThrough) {
  gateway.config->limits.panels = 2;
  const Input reading = Reading{.time = gateway.now, .zra = {{"3", 1}, {"1", 1}}};
  const Intake intake = gateway.receive(std::span(&reading, 1));
  EXPECT_EQ(intake.stored, 1);
  EXPECT_THAT(intake.rejects.at(0).message(), HasSubstr("3 would be one more than limits.panels"));
}

TEST(Alarms, AWaveringWindowRaisesOneWarning) {
  const Duration lead = 10 * kDay;
  const auto forecast = [&](double p05, bool calibrated) {
    Forecast one{.state = State::ok,
                 .days_ahead = Window{{p05, 30, 40, 50, 60}, 0},
                 .calibrated = calibrated};
    if (one.opens_within(lead)) one.state = State::warning;
    return one;
  };
  EXPECT_EQ(alarm_for(forecast(1, false), {}, lead), std::nullopt) << "a prior alone raises none";
  EXPECT_EQ(alarm_for(forecast(11, true), {}, lead), std::nullopt);
  const auto raised = alarm_for(forecast(9, true), {}, lead);
  ASSERT_TRUE(raised);
  for (const double p05 : {11, 8, 19})
    EXPECT_EQ(alarm_for(forecast(p05, true), raised, lead), raised);
  EXPECT_EQ(alarm_for(forecast(21, true), raised, lead), std::nullopt);
  const auto overdue = alarm_for({.state = State::warning}, {}, lead);
  EXPECT_THAT(overdue->text, HasSubstr("lasted longer than"));
  EXPECT_EQ(alarm_for({.as_of = Time(kDay), .state = State::warning}, overdue, lead), overdue);
  EXPECT_EQ(alarm_for({.state = State::failed}, raised, lead)->severity, Severity::critical);
}

TEST(Alarms, AnOldForecastsWarningClearsAtTwiceTheLeadTimeFromNow) {
  const auto with_p05 = [](double days, State state) {
    return Forecast{
        .state = state, .days_ahead = Window{{days, 900, 900, 900, 900}, 0}, .calibrated = true};
  };
  const auto raised = alarm_for(with_p05(309, State::warning), {}, 10 * kDay, 300 * kDay);
  EXPECT_THAT(raised->text, HasSubstr("as early as"));
  EXPECT_EQ(alarm_for(with_p05(319, State::ok), raised, 10 * kDay, 300 * kDay), raised);
  EXPECT_EQ(alarm_for(with_p05(321, State::ok), raised, 10 * kDay, 300 * kDay), std::nullopt);
}

TEST(LongRun, TenSimulatedYearsLeaveMemoryFlat) {
  if (mallinfo2().arena == 0) GTEST_SKIP() << "a sanitizer has replaced the allocator";
  Gateway gateway(Config{.setup = Setup::built_in(Profile::outdoor)});
  simulator::SimulatedPlatform platform(
      {.profile = Profile::outdoor, .length = 3660 * kDay, .interval = 30 * kMinute}, 0);

  std::vector<std::size_t> heap_by_year;
  for (int year = 0; year < 10; ++year) {
    for (int month = 0; month < 12; ++month) {
      std::vector<Input> readings(std::size_t{48} * 30);
      std::ranges::generate(readings, [&platform] { return *platform.next(); });
      gateway.receive(readings);
      gateway.settle();
    }
    gateway.store().write(store::Store::Sync::later,
                          [](auto& db) { db.run("PRAGMA shrink_memory"); });
    heap_by_year.push_back(mallinfo2().uordblks + mallinfo2().hblkhd);
  }
  EXPECT_LT(heap_by_year.back(), heap_by_year[1] + 100'000) << testing::PrintToString(heap_by_year);
}

TEST_F(Running, AReaderThatRetentionOvertakesIsTold) {
  gateway.config->store.keep = 7 * kDay;
  store::Connection db = store::open_for_reading(gateway.store().path());
  bool summarised = false;
  const InputSink dawdle = [&](const Input& /*input*/) {
    if (!std::exchange(summarised, true)) restart_and_let_retention_run();
  };
  EXPECT_THAT(error_from([&] { store::for_each_input(db, kPlatform, dawdle); }),
              HasSubstr("try again"));
}

}  // namespace
}  // namespace patina::test
