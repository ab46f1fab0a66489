#include "core/runtime/recording.h"

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "core/base/text.h"
#include "core/domain/validation.h"
#include "core/runtime/intake.h"
#include "core/store/corrections.h"
#include "core/store/inputs.h"
#include "core/store/outbox.h"

namespace patina {
namespace {

bool has_inputs(store::Connection& db, const std::string& platform) {
  const auto row = store::find_platform(db, platform);
  return row && !store::is_empty(db, *row);
}

// The note of a correction: "by Ann: the wrong panel".
std::string signed_note(const std::string& by, const std::string& note = "") {
  if (by.empty()) return note;
  return note.empty() ? "by " + by : fmt::format("by {}: {}", by, note);
}

Alarm standing_alarm(store::Connection& db, const AlarmChoice& choice) {
  const store::PlatformRow platform = store::require_platform(db, choice.platform);
  std::vector<Alarm> matches;
  std::vector<std::string> all;
  for (const auto& [alarm, standing] : store::stored_alarms(db, platform.name)) {
    if (!standing) continue;
    all.push_back(describe(alarm));
    if (alarm.panel == choice.panel && (choice.kind.empty() || alarm.kind == choice.kind))
      matches.push_back(alarm);
  }
  if (all.empty())
    throw Error("{} has no alarm. Only a running daemon raises alarms", platform.name);
  if (matches.size() != 1) {
    throw Error("name the panel and the kind of an active alarm; {} has {}", platform.name,
                list_of(all, "and"));
  }
  if (!choice.cause.empty() && choice.cause != name_of(matches[0].cause)) {
    throw Error("the alarm has changed, and now says: {}", matches[0].text);
  }
  return matches[0];
}

// A record that was dated "now" has milliseconds, which people leave out.
std::string nearest_alike(store::Connection& db, const std::string& platform,
                          const Inspection& sought) {
  std::vector<Inspection> all = store::inspections_from(db, store::require_platform(db, platform),
                                                        sought.panel, kEarliestTime);
  std::erase_if(all, [&sought](const Inspection& one) { return one.finding != sought.finding; });
  if (all.empty()) return "";
  const auto distance = [&](const Inspection& one) {
    return std::chrono::abs(one.time - sought.time);
  };
  return "; the nearest is at " + format_time(std::ranges::min(all, {}, distance).time);
}

std::string checked_person(const std::string& by) {
  if (const auto cause = check_text(trim(by), kByText.most_characters))
    throw Error("by: {}", *cause);
  return std::string(trim(by));
}

}  // namespace

KnownNames known_names(store::Connection& db, const std::string& platform) {
  if (has_inputs(db, platform)) return {{platform}, store::require_platform(db, platform).panels};
  // A name that `patina rename` has given up stays in the database, with no inputs.
  std::vector<std::string> platforms = store::platform_names(db);
  std::erase_if(platforms, [&db](const std::string& name) { return !has_inputs(db, name); });
  return {.platforms = std::move(platforms)};
}

std::optional<std::string> check_known(const std::string& platform, const std::string& panel,
                                       KnownNames known, const Setup& setup) {
  for (const PanelEntry& entry : setup.panels) {
    known.platforms.push_back(entry.platform);
    if (entry.platform == platform) known.panels.push_back(entry.panel);
  }
  const auto hint = [](const std::string& name, const std::vector<std::string>& names) {
    return names.empty() ? "" : fmt::format("; the nearest is \"{}\"", nearest(name, names));
  };
  if (std::ranges::count(known.platforms, platform) == 0) {
    return fmt::format("there is no platform \"{}\"{}", printable(platform),
                       hint(platform, known.platforms));
  }
  if (std::ranges::count(known.panels, panel) == 0) {
    return fmt::format("{} has no panel \"{}\"{}", platform, printable(panel),
                       hint(panel, known.panels));
  }
  return std::nullopt;
}

std::vector<std::string> known_coatings(const Setup& setup) {
  std::set<std::string> names;
  for (const PanelEntry& entry : setup.panels) names.insert(entry.coating);
  for (const auto& rule : setup.model.lifetime.rules) {
    for (const auto& [name, threshold] : rule.thresholds.by_coating) names.insert(name);
  }
  names.erase("");
  return {names.begin(), names.end()};
}

Inspection checked_inspection(const std::string& platform, Inspection inspection,
                              const ClockConfig& clock, Time now) {
  if (const auto cause = check_name(platform)) throw Error("platform: {}", *cause);
  if (const auto cause = check_name(inspection.panel)) throw Error("panel: {}", *cause);
  for (const InspectionText& text : kInspectionTexts) {
    inspection.*text.value = std::string(trim(inspection.*text.value));
    if (const auto cause = check_text(inspection, text)) throw Error("{}: {}", text.name, *cause);
  }
  // A person is there to put the time right, so it is refused rather than set aside.
  if (const auto why = judge_time(inspection.time, inspection.time == now, clock, now)) {
    throw Error("an inspection dated {} cannot be recorded: {}", format_time(inspection.time),
                store::describe(*why));
  }
  return inspection;
}

std::string describe(const Inspection& inspection) {
  return fmt::format("{} on panel {} at {}", name_of(inspection.finding), inspection.panel,
                     format_time(inspection.time));
}

bool record_inspection(store::Connection& db, const std::string& platform,
                       const Inspection& inspection, const Config& config, Time now) {
  const Intake intake =
      store_inputs(db, std::array{AddressedInput{platform, inspection}}, "record", config, now);
  if (!intake.rejects.empty()) throw Error("{}", intake.rejects.front().cause);
  if (intake.set_aside > 0) throw Error("{}", intake.first_set_aside);
  if (intake.stored == 0 &&
      !store::restore_input(db, store::require_platform(db, platform), inspection))
    return false;
  store::record_correction(
      db, {now, platform, "record", describe(inspection), 1, signed_note(inspection.by)});
  return true;
}

std::string inspection_warning(store::Connection& db, const std::string& platform,
                               const Inspection& inspection, Time now) {
  if (inspection.finding == Finding::blistered) {
    std::optional<Inspection> last;
    for (const Inspection& later :
         store::inspections_from(db, store::require_platform(db, platform), inspection.panel,
                                 inspection.time + Duration(1))) {
      if (later.finding != Finding::sensor_replaced) last = later;
    }
    if (last && last->finding != Finding::blistered) {
      return fmt::format(
          "The panel does not count as failed, because a later record stands: {}. If that is "
          "wrong, undo it, or give the blisters a later time.",
          describe(*last));
    }
  } else if (inspection.finding != Finding::sensor_replaced && inspection.time > now + kMinute) {
    return "That time is in the future, so this record would overrule any blisters found before "
           "it.";
  }
  return "";
}

void undo_inspection(store::Connection& db, const std::string& platform,
                     const Inspection& inspection, Time now) {
  const std::uint64_t voided = store::void_inputs(db, store::require_platform(db, platform),
                                                  {.from = inspection.time,
                                                   .until = inspection.time,
                                                   .panel = inspection.panel,
                                                   .finding = inspection.finding});
  if (voided == 0) {
    throw Error("{} has no record of {}{}", platform, describe(inspection),
                nearest_alike(db, platform, inspection));
  }
  store::record_correction(db, {now, platform, "undo record", describe(inspection), voided,
                                signed_note(inspection.by, inspection.note)});
}

Alarm acknowledge_alarm(store::Connection& db, const AlarmChoice& choice, const std::string& by,
                        Time now) {
  const std::string person = checked_person(by);
  if (person.empty()) throw Error("by: say who acknowledges the alarm");
  Alarm alarm = standing_alarm(db, choice);
  if (alarm.acknowledged) return alarm;  // The first one stands, so a repeat is harmless.
  alarm.acknowledged = {std::chrono::floor<std::chrono::seconds>(now), person};
  store::put_alarm(db, {alarm});
  store::record_correction(
      db, {now, alarm.platform, "acknowledge", describe(alarm), 0, signed_note(person)});
  return alarm;
}

Alarm undo_acknowledgement(store::Connection& db, const AlarmChoice& choice, const std::string& by,
                           Time now) {
  Alarm alarm = standing_alarm(db, choice);
  if (!alarm.acknowledged) throw Error("{} has not been acknowledged", describe(alarm));
  alarm.acknowledged.reset();
  store::put_alarm(db, {alarm});
  store::record_correction(db, {now, alarm.platform, "undo acknowledge", describe(alarm), 0,
                                signed_note(checked_person(by))});
  return alarm;
}

std::string describe(const Alarm& alarm) {
  if (alarm.panel.empty()) return fmt::format("the {} alarm", alarm.kind);
  return fmt::format("the {} alarm of panel {}", alarm.kind, alarm.panel);
}

}  // namespace patina
