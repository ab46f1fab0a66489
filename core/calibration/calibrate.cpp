#include "core/calibration/calibrate.h"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/calibration/event_series.h"

namespace patina {
namespace {

constexpr double kMostOfAYear = 300;  // Days.

std::vector<std::size_t> platforms_of(std::span<const LifeRecord> records) {
  std::vector<std::size_t> platforms;
  for (const LifeRecord& record : records) {
    if (platforms.empty() || platforms.back() != record.platform)
      platforms.push_back(record.platform);
  }
  return platforms;
}

// Tails between the last sound inspection and the first blistered one are of neither kind.
TailHistory tail_history(const LifeRecord& record) {
  TailHistory history{.tails = record.all<Tail>()};
  std::erase_if(history.tails, [&](const Tail& tail) { return tail.time < record.first_heard; });
  if (const auto outcome = observed_outcome(record);
      outcome && outcome->sound_until > record.first_heard) {
    history.labelled = true;
    if (outcome->failed_by) {
      history.failed_at = outcome->sound_until;
      history.label_lag = *outcome->failed_by - outcome->sound_until;
    }
  }
  return history;
}

void calibrate_detector(const CalibrationOptions& options, Calibration& result) {
  std::vector<TailHistory> all;
  std::array<std::vector<TailHistory>, 2> groups;
  for (const LifeRecord& record : result.records) {
    all.push_back(tail_history(record));
    const bool named = std::ranges::count(options.t_test_group, record.context.entry.platform) > 0;
    groups[named ? 0 : 1].push_back(all.back());
  }
  WlcusumOptions& detector = result.setup.settings.coating.wlcusum;
  result.detector = tune_detector(all, detector);
  detector = result.detector.options;
  if (options.t_test_group.empty()) return;

  result.t_test = choose_threshold_by_t_test(groups[0], groups[1], detector);
  if (!result.t_test->usable) return;
  detector.threshold = result.t_test->threshold;
  result.detector = tune_detector(all, detector);  // Counts the false alarms at that threshold.
  detector = result.detector.options;
}

// Only a life that was watched from new has a count at failure.
std::vector<FailedLife> failed_lives(const Fleet& fleet, const Calibration& result) {
  std::vector<FailedLife> failed;
  for (std::size_t i = 0; i < result.records.size(); ++i) {
    const LifeRecord& record = result.records[i];
    const auto failed_at = result.outcomes[i].failed_at();
    if (!failed_at || failed_at > record.last_heard ||
        record.first_heard - record.began() > (*failed_at - record.began()) / 10) {
      continue;
    }
    failed.push_back({&fleet.platforms[record.platform].recording(), record.context.entry.panel,
                      record.context.entry.coating, record.first_heard, *failed_at});
  }
  return failed;
}

void calibrate_events(const Fleet& fleet, const CalibrationOptions& options, Calibration& result) {
  EngineSettings& settings = result.setup.settings;
  const std::vector<std::size_t> platforms = platforms_of(result.records);
  const bool summarised = std::ranges::any_of(
      platforms, [&](std::size_t platform) { return fleet.platforms[platform].summarised(); });
  if (summarised || !options.search_events) {
    result.events.settings = settings.extraction;
    for (EventChoice& choice : result.events.choices) {
      choice.reason =
          summarised ? "retention has removed readings that a search needs" : "it was not searched";
    }
    return;
  }
  result.events = search_event_definitions(failed_lives(fleet, result), settings.extraction,
                                           settings.forecast.max_gap);
  if (result.events.settings == settings.extraction) return;
  settings.extraction = result.events.settings;
  // Tails do not depend on event definitions, so the lives and their outcomes are as they were.
  result.records = record_lives(fleet, platforms, result.setup);
}

// As the wetness clock would have counted them.
seasons::MonthlyRecord wet_hours_of(const WeatherRecord& weather, const EngineSettings& settings) {
  seasons::MonthlyRecord record;
  const auto& points = weather.points();
  for (std::size_t i = 1; i < points.size(); ++i) {
    const Duration gap = points[i].time - points[i - 1].time;
    if (gap > settings.forecast.max_gap) continue;
    const bool wet = points[i].rh > settings.extraction.environment.rh.above;
    record.add({epoch_days(points[i - 1].time), to_days(gap)}, wet ? to_hours(gap) : 0,
               to_days(gap));
  }
  return record;
}

void calibrate_lifetime(const CalibrationOptions& given, Calibration& result) {
  for (std::size_t i = 0; i < result.records.size(); ++i) {
    const LifeRecord& record = result.records[i];
    const Outcome& outcome = result.outcomes[i];
    const auto warn = [&](std::string_view text) {
      const PanelEntry& entry = record.context.entry;
      result.warnings.push_back(fmt::format("{}/{} {}", entry.platform, entry.panel, text));
    };
    if (outcome.failed_by.value_or(outcome.sound_until) <= record.first_heard) {
      warn(outcome.failed_by
               ? "is left out: it failed before its log began"
               : "is left out: it has no label, and too few drying tails to judge it by");
      continue;
    }
    if (outcome.failed_at() > record.last_heard + record.context.forecast.max_gap) {
      warn("failed after its log ended, so its last exposure is estimated");
    }
    result.lives.push_back(to_life(record, outcome));
  }
  lifetime::FitOptions options{.outdoors = result.setup.settings.profile == Profile::outdoor};
  if (given.weather) {
    options.wet_hours = wet_hours_of(*given.weather, result.setup.settings);
    if (const double days = seasons::fit({&*options.wet_hours, 1}).days; days < kMostOfAYear) {
      throw Error(
          "--weather needs a year of humidity, with some wet hours and readings at most max_gap "
          "apart, but has {:.0f} such days",
          days);
    }
  }
  for (const EventType type : kEventTypes) {
    const EventChoice& choice = result.events.choices[clock_of(type)];
    if (!choice.changed || choice.held_out_cv <= choice.best_cv) continue;
    options.flattery[clock_of(type)] =
        std::log(choice.held_out_cv / std::max(choice.best_cv, 1e-3));
  }
  result.lifetime = lifetime::fit(result.lives, options);
}

void warn_if_meagre(const CoatingModel::Evidence& evidence, std::vector<std::string>& warnings) {
  if (evidence.failures >= CoatingModel::Evidence::kFewFailures && evidence.platforms >= 3) return;
  warnings.push_back(fmt::format(
      "little data: with {} on {}, the windows are wide and depend strongly on prior assumptions",
      count_of(evidence.failures, "failure"), count_of(evidence.platforms, "platform")));
}

void warn_of_unseen_seasons(const Calibration& result, std::vector<std::string>& warnings) {
  const double days = result.lifetime.days_of_weather;
  if (result.setup.settings.profile != Profile::outdoor || days > kMostOfAYear) return;
  warnings.push_back(fmt::format(
      "the panels saw only {:.0f} days of weather before they failed or their logs ended. The "
      "other seasons are unknown, so the windows are wider; --weather can supply them",
      days));
}

CoatingModel assemble_model(const Calibration& result) {
  EngineSettings settings = result.setup.settings;
  Keys keys;
  declare_keys(keys, settings.extraction);
  declare_keys(keys, settings.coating);
  CoatingModel model{
      .id = "unsaved",
      .profile = settings.profile,
      .settings = keys.assignments(),
      .evidence = {static_cast<int>(platforms_of(result.records).size()),
                   static_cast<int>(result.lives.size()),
                   static_cast<int>(std::ranges::count_if(result.lives, &lifetime::Life::failed))},
      .lifetime = result.lifetime.model};
  for (const EventType type : kEventTypes) {
    const hawkes::FitSummary& fitted = result.processes[clock_of(type)];
    model.processes[clock_of(type)] = fitted.process;
    model.evidence.processes[clock_of(type)] = {
        static_cast<int>(fitted.events), fitted.standard_errors,
        fitted.usable ? std::optional(fitted.rescaling.p_value) : std::nullopt};
  }
  return model;
}

}  // namespace

Calibration calibrate(const Fleet& fleet, std::vector<LifeRecord> records, const Setup& given,
                      const CalibrationOptions& options) {
  Calibration result{.setup = given, .records = std::move(records)};
  calibrate_detector(options, result);
  for (const LifeRecord& record : result.records) {
    result.outcomes.push_back(outcome_of(record, result.setup.settings.coating));
  }
  options.on_stage();

  calibrate_events(fleet, options, result);
  options.on_stage();

  for (const EventType type : kEventTypes) {
    result.processes[clock_of(type)] = fit_process(type, result.records, result.outcomes);
  }
  options.on_stage();

  calibrate_lifetime(options, result);
  options.on_stage();

  result.usable = result.lifetime.usable;
  if (result.usable) {
    result.setup.model = assemble_model(result);
    warn_if_meagre(result.setup.model.evidence, result.warnings);
    if (!options.weather) warn_of_unseen_seasons(result, result.warnings);
  } else {
    result.reason = fmt::format(
        "too little data to fit: there is no failure within the logs of {}, and one is needed",
        count_of(result.records.size(), "panel"));
  }
  return result;
}

}  // namespace patina
