#include "core/store/outbox.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "core/store/corrections.h"

namespace patina::store {
namespace {

std::int64_t panel_number(const PlatformRow& platform, const std::string& panel) {
  return std::ranges::find(platform.panels, panel) - platform.panels.begin();
}

void announce_event(Connection& db, const PlatformRow& platform, const KnownEvent& known,
                    bool standing) {
  if (is_retired(db, platform.name, known.panel)) return;
  db.run(
      "INSERT INTO outbox (platform, panel, standing, time, type, mark) VALUES (?, ?, ?, ?, ?, ?)",
      platform.name, known.panel, standing, known.event.time, known.event.type, known.event.mark);
}

// The row begins with the columns of `alarms`.
AlarmState alarm_in(const Rows& row) {
  Alarm alarm{.platform = row.get<std::string>(0),
              .panel = row.get<std::string>(1),
              .kind = row.get<std::string>(2),
              .severity = row.get<Severity>(4),
              .time = row.get<Time>(5),
              .text = row.get<std::string>(6),
              .cause = row.get<Alarm::Cause>(7)};
  if (const auto at = row.get<std::optional<Time>>(8)) {
    alarm.acknowledged = Acknowledgement{*at, row.get<std::string>(9)};
  }
  return {std::move(alarm), row.get<bool>(3)};
}

EventNotice event_in(const Rows& row) {
  return {.platform = row.get<std::string>(0),
          .panel = row.get<std::string>(1),
          .event = {row.get<Time>(5), row.get<EventType>(10), row.get<double>(11)},
          .retracted = !row.get<bool>(3)};
}

}  // namespace

std::vector<KnownEvent> stored_events(Connection& db, const PlatformRow& platform, Time since,
                                      Time after, Time until) {
  Rows rows = db.query(
      "SELECT panel, time, type, mark, known_at FROM events "
      "WHERE platform = ?1 AND time > ?2 AND time <= ?4 AND known_at > ?3 AND known_at <= ?4",
      platform.id, since, after, until);
  std::vector<KnownEvent> events;
  while (rows.next()) {
    events.push_back({platform.panels.at(rows.get<std::size_t>(0)),
                      {rows.get<Time>(1), rows.get<EventType>(2), rows.get<double>(3)},
                      rows.get<Time>(4)});
  }
  return events;
}

void put_event(Connection& db, const PlatformRow& platform, const KnownEvent& known) {
  const auto& [time, type, mark] = known.event;
  const std::int64_t panel = panel_number(platform, known.panel);
  const auto announced_mark =
      db.value<double>("SELECT mark FROM events WHERE (platform, time, panel, type) = (?, ?, ?, ?)",
                       platform.id, time, panel, type);
  db.run("REPLACE INTO events VALUES (?, ?, ?, ?, ?, ?)", platform.id, time, panel, type, mark,
         known.known_at);
  if (announced_mark != mark) announce_event(db, platform, known, true);
}

void retract_event(Connection& db, const PlatformRow& platform, const KnownEvent& known) {
  db.run("DELETE FROM events WHERE (platform, time, panel, type) = (?, ?, ?, ?)", platform.id,
         known.event.time, panel_number(platform, known.panel), known.event.type);
  announce_event(db, platform, known, false);
}

std::vector<AlarmState> stored_alarms(Connection& db, const std::string& platform) {
  std::vector<AlarmState> alarms;
  for (Rows rows = db.query("SELECT * FROM alarms WHERE platform = ?", platform); rows.next();) {
    alarms.push_back(alarm_in(rows));
  }
  return alarms;
}

void put_alarm(Connection& db, const AlarmState& state) {
  const Alarm& alarm = state.alarm;
  const auto& seen = alarm.acknowledged;
  for (const Sql statement :
       {Sql("REPLACE INTO alarms VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)"),
        Sql("INSERT INTO outbox VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, NULL, NULL, ?, ?, ?)")}) {
    db.run(statement, alarm.platform, alarm.panel, alarm.kind, state.standing, alarm.severity,
           alarm.time, alarm.text, alarm.cause, seen ? std::optional(seen->at) : std::nullopt,
           seen ? std::optional(seen->by) : std::nullopt);
  }
}

void replace_alarm(Connection& db, const std::optional<Alarm>& before, const AlarmState& state) {
  std::optional<Alarm> standing;
  if (Rows row =
          db.query("SELECT * FROM alarms WHERE (platform, panel, kind) = (?, ?, ?) AND standing",
                   state.alarm.platform, state.alarm.panel, state.alarm.kind);
      row.next()) {
    standing = alarm_in(row).alarm;
  }
  if (standing == before) put_alarm(db, state);
}

std::vector<Notice> waiting_notices(Connection& db, std::int64_t after_id, std::size_t most) {
  Rows rows = db.query(
      "SELECT platform, panel, kind, standing, severity, time, text, cause, acknowledged_at, "
      "acknowledged_by, type, mark, id FROM outbox WHERE id > ? ORDER BY id LIMIT ?",
      after_id, most);
  std::vector<Notice> notices;
  while (rows.next()) {
    Notice& notice = notices.emplace_back(Notice{.id = rows.get<std::int64_t>(12)});
    if (rows.get<std::optional<Blob>>(2)) {
      notice.what = alarm_in(rows);
    } else {
      notice.what = event_in(rows);
    }
  }
  return notices;
}

std::uint64_t count_waiting_notices(Connection& db) {
  return db.value<std::uint64_t>("SELECT count(*) FROM outbox").value_or(0);
}

void remove_notices(Connection& db, std::span<const std::int64_t> ids) {
  for (const std::int64_t id : ids) db.run("DELETE FROM outbox WHERE id = ?", id);
}

}  // namespace patina::store
