#include "core/store/corrections.h"

#include <algorithm>

#include "core/store/codec/codec.h"
#include "core/store/inputs.h"

namespace patina::store {
namespace {

struct RowKey {
  Time time;
  std::string body;
};

void require_unsummarised(const PlatformRow& platform, Time time) {
  if (time >= platform.cut) return;
  throw Error("the readings of {} before {} have been summarised, and can no longer change",
              platform.name, format_time(platform.cut));
}

bool concerns_readings(const Ruling& ruling) {
  return ruling.channel.empty() || find_channel(ruling.channel) != nullptr;
}

// `rows` are the time and body of candidates, in time order.
std::vector<RowKey> select_rows(Connection& db, const PlatformRow& platform,
                                const Selection& selection, Rows rows) {
  std::vector<RowKey> selected;
  for (Input input; rows.next();) {
    const auto time = rows.get<Time>(0);
    decode_stored(db, platform, time, rows.get<Blob>(1), input);
    if (std::holds_alternative<Ruling>(input)) continue;  // Those have an undo of their own.
    if (!selection.channel.empty() && selection.channel != type_name_of(input)) continue;
    if (!selection.panel.empty() && selection.panel != panel_of(input)) continue;
    const auto* inspection = std::get_if<Inspection>(&input);
    if (selection.finding && (inspection == nullptr || inspection->finding != selection.finding))
      continue;
    if (panel_of(input).empty()) require_unsummarised(platform, time);
    selected.push_back({time, rows.get<std::string>(1)});
  }
  return selected;
}

// Both statements take the platform, the time and the body.
std::uint64_t move_rows(Connection& db, const PlatformRow& platform,
                        const std::vector<RowKey>& keys, Sql copy, Sql remove) {
  for (const auto& [time, body] : keys) {
    db.run(copy, platform.id, time, Blob{body});
    db.run(remove, platform.id, time, Blob{body});
  }
  if (!keys.empty()) invalidate_from(db, platform, keys.front().time);
  return keys.size();
}

std::uint64_t admit_rows(Connection& db, const PlatformRow& platform,
                         const std::vector<RowKey>& keys) {
  return move_rows(db, platform, keys,
                   "INSERT INTO inputs SELECT platform, time, body, stamped FROM withheld "
                   "WHERE (platform, time, body) = (?, ?, ?)",
                   "DELETE FROM withheld WHERE (platform, time, body) = (?, ?, ?)");
}

static_assert(static_cast<int>(Withheld::voided) == 3, "as the statements below spell it");

}  // namespace

std::uint64_t void_inputs(Connection& db, const PlatformRow& platform, const Selection& selection) {
  const auto keys = select_rows(
      db, platform, selection,
      db.query(
          "SELECT time, body FROM inputs WHERE platform = ? AND time BETWEEN ? AND ? ORDER BY time",
          platform.id, selection.from, selection.until));
  return move_rows(
      db, platform, keys,
      "INSERT INTO withheld SELECT *, 3 FROM inputs WHERE (platform, time, body) = (?, ?, ?)",
      "DELETE FROM inputs WHERE (platform, time, body) = (?, ?, ?)");
}

std::uint64_t admit_inputs(Connection& db, const PlatformRow& platform, const Selection& selection,
                           bool voided) {
  const auto keys = select_rows(db, platform, selection,
                                db.query("SELECT time, body FROM withheld WHERE platform = ? "
                                         "AND time BETWEEN ? AND ? AND (why = 3) = ? ORDER BY time",
                                         platform.id, selection.from, selection.until, voided));
  if (!voided) {
    db.run("UPDATE platforms SET set_aside = set_aside - ? WHERE id = ?", keys.size(), platform.id);
  }
  return admit_rows(db, platform, keys);
}

bool restore_input(Connection& db, const PlatformRow& platform, const Input& input) {
  RowKey key{time_of(input)};
  encode(input, platform.panels, key.body);
  return db.value<bool>("SELECT 1 FROM withheld WHERE (platform, time, body, why) = (?, ?, ?, 3)",
                        platform.id, key.time, Blob{key.body}) &&
         admit_rows(db, platform, {key}) > 0;
}

bool add_ruling(Connection& db, const PlatformRow& platform, const Ruling& ruling) {
  if (concerns_readings(ruling)) require_unsummarised(platform, ruling.time);
  const bool is_new = Appender(db, platform).add(ruling, false, std::nullopt);
  if (is_new) invalidate_from(db, platform, ruling.time);
  return is_new;
}

std::uint64_t remove_rulings(Connection& db, const PlatformRow& platform, const Ruling& like) {
  std::vector<Ruling> found;
  // A body begins with its tag, and a ruling's is 7.
  Rows rows = db.query(
      "SELECT time, body FROM inputs WHERE platform = ? AND time BETWEEN ? AND ? "
      "AND substr(body, 1, 1) = x'07' ORDER BY time",
      platform.id, like.time, like.until);
  for (Input input; rows.next();) {
    decode_stored(db, platform, rows.get<Time>(0), rows.get<Blob>(1), input);
    const auto& ruling = std::get<Ruling>(input);
    if (ruling.decision == like.decision && ruling.until <= like.until &&
        (like.channel.empty() || ruling.channel == like.channel) &&
        (like.of_panel.empty() || ruling.of_panel == like.of_panel)) {
      found.push_back(ruling);
    }
  }
  for (const Ruling& ruling : found) {
    if (concerns_readings(ruling)) require_unsummarised(platform, ruling.time);
    remove_input(db, platform, ruling);
    invalidate_from(db, platform, ruling.time);
  }
  return found.size();
}

bool set_retired(Connection& db, const std::string& platform, const std::string& panel,
                 bool retired) {
  return db.run(retired ? Sql("INSERT OR IGNORE INTO retired VALUES (?, ?)")
                        : Sql("DELETE FROM retired WHERE platform = ? AND panel = ?"),
                platform, panel) > 0;
}

std::vector<std::string> retired_panels(Connection& db, const PlatformRow& platform) {
  std::vector<std::string> panels;
  for (Rows rows = db.query("SELECT panel FROM retired WHERE platform = ?", platform.name);
       rows.next();) {
    if (panels.emplace_back(rows.get<std::string>(0)).empty()) return platform.panels;
  }
  return panels;
}

bool is_retired(Connection& db, const std::string& platform, const std::string& panel) {
  return db
      .value<bool>("SELECT 1 FROM retired WHERE platform = ? AND (panel = '' OR panel = ?)",
                   platform, panel)
      .has_value();
}

void record_correction(Connection& db, const Correction& correction) {
  db.run("INSERT INTO corrections VALUES (NULL, ?, ?, ?, ?, ?, ?)", correction.at,
         correction.platform, correction.action, correction.scope, correction.inputs,
         correction.note);
}

std::vector<Correction> corrections_after(Connection& db, std::int64_t id) {
  Rows rows = db.query(
      "SELECT at, platform, action, scope, inputs, note, id FROM corrections WHERE id > ? ORDER BY "
      "id",
      id);
  std::vector<Correction> corrections;
  while (rows.next()) {
    corrections.push_back({rows.get<Time>(0), rows.get<std::string>(1), rows.get<std::string>(2),
                           rows.get<std::string>(3), rows.get<std::uint64_t>(4),
                           rows.get<std::string>(5), rows.get<std::int64_t>(6)});
  }
  return corrections;
}

}  // namespace patina::store
