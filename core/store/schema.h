#pragma once

#include <span>

#include "core/store/sqlite.h"

namespace patina::store {

// Step i takes a database from format version i to i + 1. A released step is never edited.
std::span<const Sql> migrations();

// A database of this version or later can be read as it is, but for its alarms and its outbox.
// Those are read only through a Store, or beside one, which has migrated them.
inline constexpr int kOldestReadableVersion = 1;

// An empty database has version zero. Throws if it belongs to another program, or to a newer
// Patina.
int format_version(Connection& db, std::span<const Sql> steps = migrations());

// Runs the steps that the database lacks, all or none.
void migrate(Connection& db, std::span<const Sql> steps = migrations());

}  // namespace patina::store
