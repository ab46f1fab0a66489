#include "core/store/schema.h"

#include <array>

#include <sqlite3.h>

namespace patina::store {
namespace {

constexpr int kApplicationId = 0x5041544e;  // "PATN"

// docs/storage.md describes each table. Times are Unix milliseconds.
constexpr Sql kVersion1 = R"sql(
  CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL);
  CREATE TABLE platforms (
    id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE,
    cut INTEGER, rewind_to INTEGER, set_aside INTEGER NOT NULL DEFAULT 0);
  CREATE TABLE panels (
    platform INTEGER, number INTEGER, name TEXT NOT NULL,
    PRIMARY KEY (platform, number)) WITHOUT ROWID;

  CREATE TABLE inputs (
    platform INTEGER, time INTEGER, body BLOB, stamped INTEGER NOT NULL,
    PRIMARY KEY (platform, time, body)) WITHOUT ROWID;
  CREATE TABLE withheld (
    platform INTEGER, time INTEGER, body BLOB, stamped INTEGER NOT NULL, why INTEGER NOT NULL,
    PRIMARY KEY (platform, time, body)) WITHOUT ROWID;
  CREATE TABLE retired (platform TEXT, panel TEXT, PRIMARY KEY (platform, panel)) WITHOUT ROWID;
  CREATE TABLE corrections (
    id INTEGER PRIMARY KEY, at INTEGER NOT NULL, platform TEXT NOT NULL, action TEXT NOT NULL,
    scope TEXT NOT NULL, inputs INTEGER NOT NULL, note TEXT NOT NULL);
  CREATE TABLE rejects (
    id INTEGER PRIMARY KEY, at INTEGER NOT NULL, reason INTEGER NOT NULL, source TEXT NOT NULL,
    field TEXT NOT NULL, cause TEXT NOT NULL, excerpt TEXT NOT NULL);

  CREATE TABLE snapshots (
    platform INTEGER NOT NULL, time INTEGER NOT NULL, inputs INTEGER NOT NULL,
    fingerprint INTEGER NOT NULL, checksum INTEGER NOT NULL, state BLOB NOT NULL,
    UNIQUE (platform, time));
  CREATE TABLE events (
    platform INTEGER, time INTEGER, panel INTEGER, type INTEGER, mark REAL NOT NULL,
    known_at INTEGER NOT NULL,
    PRIMARY KEY (platform, time, panel, type)) WITHOUT ROWID;
  CREATE TABLE alarms (
    platform TEXT, panel TEXT, kind TEXT, standing INTEGER NOT NULL, severity INTEGER NOT NULL,
    time INTEGER NOT NULL, text TEXT NOT NULL,
    PRIMARY KEY (platform, panel, kind)) WITHOUT ROWID;
  CREATE TABLE outbox (
    id INTEGER PRIMARY KEY AUTOINCREMENT, platform TEXT NOT NULL, panel TEXT NOT NULL,
    kind TEXT, standing INTEGER NOT NULL, severity INTEGER, time INTEGER NOT NULL, text TEXT,
    type INTEGER, mark REAL);
)sql";

// Version 2 has forms of input that version 1 would take for damage, and its alarms have a cause
// and an acknowledgement. Version 1 raised only the causes 0 to 3, and told 1 from 0 by its words
// alone.
constexpr Sql kVersion2 = R"sql(
  ALTER TABLE alarms ADD COLUMN cause INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE alarms ADD COLUMN acknowledged_at INTEGER;
  ALTER TABLE alarms ADD COLUMN acknowledged_by TEXT;
  UPDATE alarms SET cause = CASE
    WHEN kind = 'silent' THEN 3 WHEN severity = 1 THEN 2
    ELSE text LIKE '% has outlasted what its model expects: inspect it.' END;

  ALTER TABLE outbox ADD COLUMN cause INTEGER;
  ALTER TABLE outbox ADD COLUMN acknowledged_at INTEGER;
  ALTER TABLE outbox ADD COLUMN acknowledged_by TEXT;
  UPDATE outbox SET cause = CASE
    WHEN kind = 'silent' THEN 3 WHEN severity = 1 THEN 2
    ELSE text LIKE '% has outlasted what its model expects: inspect it.' END;

  CREATE TABLE sparkplug (key TEXT PRIMARY KEY, state BLOB NOT NULL) WITHOUT ROWID;
)sql";

constexpr std::array kMigrations = {kVersion1, kVersion2};

}  // namespace

std::span<const Sql> migrations() {
  return kMigrations;
}

int format_version(Connection& db, std::span<const Sql> steps) {
  if (db.value<int>("SELECT count(*) FROM sqlite_schema") == 0) return 0;
  if (db.value<int>("PRAGMA application_id") != kApplicationId) {
    throw Error("{} is not a Patina database, and was left untouched", db.path());
  }
  const int version = db.value<int>("PRAGMA user_version").value_or(0);
  if (version < 0 || static_cast<std::size_t>(version) > steps.size()) {
    throw Error("{} has format version {}, from a newer Patina; this one reads up to version {}",
                db.path(), version, steps.size());
  }
  return version;
}

void migrate(Connection& db, std::span<const Sql> steps) {
  if (steps.subspan(format_version(db, steps)).empty()) return;
  Transaction transaction(db, Connection::Mode::write);
  for (const Sql step : steps.subspan(format_version(db, steps))) db.run_script(step);
  const std::string stamp = fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}",
                                        kApplicationId, steps.size());
  db.check(sqlite3_exec(db.handle(), stamp.c_str(), nullptr, nullptr, nullptr));
  transaction.commit();
}

}  // namespace patina::store
