#include "core/store/inputs.h"

#include <algorithm>
#include <array>

#include "core/store/codec/codec.h"

namespace patina::store {
namespace {

// In a scan of the inputs, a large one counts as one for each so many bytes. Most readings are
// smaller.
constexpr std::size_t kBytesOfOneInput = 256;

}  // namespace

std::string_view describe(Withheld why) {
  return std::array{"its time is before clock.earliest", "its time was in the future",
                    "it had no time, and the gateway's clock was unset", "it was voided",
                    "too many inputs have the same time, so the sender's clock may be stuck"}
      .at(static_cast<std::size_t>(why));
}

Appender::Appender(Connection& db, PlatformRow platform)
    : db_(db),
      platform_(std::move(platform)),
      newest_(newest_time(db, platform_)),
      any_withheld_(
          db.value<bool>("SELECT 1 FROM withheld WHERE platform = ? LIMIT 1", platform_.id)
              .has_value()) {}

bool Appender::holds(const Input& input) {
  encode(input, platform_.panels, body_);
  return db_
      .value<bool>(
          "SELECT 1 FROM withheld WHERE (platform, time, body) = (?1, ?2, ?3) UNION ALL "
          "SELECT 1 FROM inputs WHERE (platform, time, body) = (?1, ?2, ?3)",
          platform_.id, time_of(input), Blob{body_})
      .has_value();
}

bool Appender::add(const Input& input, bool stamped_on_arrival, std::optional<Withheld> withheld) {
  const Time time = time_of(input);
  if ((any_withheld_ || withheld) && holds(input)) return false;
  encode(input, platform_.panels, body_);
  if (withheld) {
    db_.run("INSERT INTO withheld VALUES (?, ?, ?, ?, ?)", platform_.id, time, Blob{body_},
            stamped_on_arrival, *withheld);
    db_.run("UPDATE platforms SET set_aside = set_aside + 1 WHERE id = ?", platform_.id);
    ++platform_.set_aside;
    any_withheld_ = true;
    return true;
  }
  const bool is_new = db_.run("INSERT OR IGNORE INTO inputs VALUES (?, ?, ?, ?)", platform_.id,
                              time, Blob{body_}, stamped_on_arrival) > 0;
  if (is_new) earliest_added_ = std::min(time, earliest_added_.value_or(time));
  latest_added_ = std::max(latest_added_, std::optional(time));
  return is_new;
}

// Each new input of a time makes the fold read all the others again, so their number is bounded.
// There is room for each panel to send each of its channels and measurements alone.
bool Appender::is_crowded(Time time) {
  constexpr std::size_t kMostOfPlatform = 256;
  constexpr std::size_t kMostOfPanel = 8;
  if (time > newest_ && time > latest_added_) return false;
  return db_.value<std::uint64_t>("SELECT count(*) FROM inputs WHERE platform = ? AND time = ?",
                                  platform_.id,
                                  time) >= kMostOfPlatform + kMostOfPanel * platform_.panels.size();
}

void Appender::finish() {
  if (earliest_added_ && earliest_added_ <= newest_) {
    invalidate_from(db_, platform_, *earliest_added_);
  }
}

std::optional<Time> oldest_time(Connection& db, const PlatformRow& platform) {
  return db.value<Time>("SELECT min(time) FROM inputs WHERE platform = ?", platform.id);
}

std::optional<Time> newest_time(Connection& db, const PlatformRow& platform) {
  return db.value<Time>("SELECT max(time) FROM inputs WHERE platform = ?", platform.id);
}

// A body begins with its tag, and a reading's is 1.
std::optional<Time> last_reading_before(Connection& db, const PlatformRow& platform, Time time) {
  return db.value<Time>(
      "SELECT time FROM inputs WHERE platform = ? AND time < ? AND substr(body, 1, 1) = x'01' "
      "ORDER BY time DESC LIMIT 1",
      platform.id, time);
}

// A body begins with its tag, and an inspection's is 2.
std::vector<Inspection> inspections_from(Connection& db, const PlatformRow& platform,
                                         std::string_view panel, Time from) {
  Rows rows = db.query(
      "SELECT time, body FROM inputs WHERE platform = ? AND time >= ? "
      "AND substr(body, 1, 1) = x'02' ORDER BY time",
      platform.id, from);
  std::vector<Inspection> found;
  for (Input input; rows.next();) {
    decode_stored(db, platform, rows.get<Time>(0), rows.get<Blob>(1), input);
    if (panel_of(input) == panel) found.push_back(std::get<Inspection>(input));
  }
  return found;
}

std::optional<Time> time_of_nth_input(Connection& db, const PlatformRow& platform, Time from,
                                      std::int64_t n) {
  return db.value<Time>(
      "SELECT time FROM inputs WHERE platform = ? AND time >= ? ORDER BY time LIMIT 1 OFFSET ?",
      platform.id, from, n);
}

std::uint64_t count_stamped(Connection& db, const PlatformRow& platform) {
  return db.value<std::uint64_t>("SELECT sum(stamped) FROM inputs WHERE platform = ?", platform.id)
      .value_or(0);
}

void decode_stored(Connection& db, const PlatformRow& platform, Time time, Blob body,
                   Input& input) {
  try {
    decode(time, body.bytes, platform.panels, input);
  } catch (const Error& error) {
    throw CorruptError(
        "{} is corrupt (an input of {}: {}), and was left untouched: restore a backup", db.path(),
        platform.name, error.what());
  }
}

std::optional<Time> scan_inputs(Connection& db, const PlatformRow& platform, Time after,
                                std::size_t enough, const InputSink& sink) {
  Rows rows =
      db.query("SELECT time, body FROM inputs WHERE platform = ? AND time > ? ORDER BY time, body",
               platform.id, after);
  Input input;
  for (std::size_t given = 0; rows.next();) {
    const auto time = rows.get<Time>(0);
    if (given >= enough && time != after) return after;
    const auto body = rows.get<Blob>(1);
    given += 1 + body.bytes.size() / kBytesOfOneInput;
    decode_stored(db, platform, time, body, input);
    sink(input);
    after = time;
  }
  return std::nullopt;
}

void require_not_overtaken(const PlatformRow& platform, const ScanPosition& reached) {
  // The readings ahead have gone, and the summary in their place is dated behind.
  if (reached.cut.value_or(platform.cut) != platform.cut && reached.after < platform.cut) {
    throw Error("{} was being summarised while it was read: try again", platform.name);
  }
}

void for_each_input(Connection& db, const std::string& platform, const InputSink& sink,
                    ScanPosition from) {
  constexpr std::size_t kBatch = 1024;
  std::vector<Input> batch;
  for (std::optional<Time> reached = from.after; reached;) {
    std::size_t held = 0;
    const auto hold = [&](const Input& input) {
      if (held == batch.size()) batch.emplace_back();
      batch[held++] = input;
    };
    {
      const Transaction moment(db, Connection::Mode::read);
      const PlatformRow row = require_platform(db, platform);
      require_not_overtaken(row, {*reached, from.cut});
      from.cut = row.cut;
      reached = scan_inputs(db, row, *reached, kBatch, hold);
    }
    db.require_undisturbed();
    for (Input& input : std::span(batch).first(held)) {
      sink(input);
      // Only a reading's memory is worth using again. Scans would pile up, one in each place.
      if (!std::holds_alternative<Reading>(input)) input = Reading();
    }
  }
}

bool any_voided_at(Connection& db, const PlatformRow& platform, Time time) {
  return db
      .value<bool>("SELECT 1 FROM withheld WHERE (platform, time, why) = (?, ?, ?)", platform.id,
                   time, Withheld::voided)
      .has_value();
}

void for_each_withheld(Connection& db, const PlatformRow& platform,
                       const std::function<void(const Input&, Withheld)>& sink) {
  Rows rows = db.query("SELECT time, body, why FROM withheld WHERE platform = ? ORDER BY time",
                       platform.id);
  for (Input input; rows.next();) {
    decode_stored(db, platform, rows.get<Time>(0), rows.get<Blob>(1), input);
    sink(input, rows.get<Withheld>(2));
  }
}

void remove_input(Connection& db, const PlatformRow& platform, const Input& input) {
  std::string body;
  encode(input, platform.panels, body);
  db.run("DELETE FROM inputs WHERE (platform, time, body) = (?, ?, ?)", platform.id, time_of(input),
         Blob{body});
}

void cut_history(Connection& db, const PlatformRow& platform, Time cut, Time keep_from) {
  // A body begins with its tag, and a reading's is 1.
  db.run("DELETE FROM inputs WHERE platform = ? AND time < ? AND body >= x'01' AND body < x'02'",
         platform.id, keep_from);
  db.run("DELETE FROM snapshots WHERE platform = ? AND time < ?", platform.id, cut);
  db.run("DELETE FROM events WHERE platform = ?1 AND time < ?2 AND known_at < ?2", platform.id,
         cut);
  db.run("UPDATE platforms SET cut = ? WHERE id = ?", cut, platform.id);
}

}  // namespace patina::store
