#include "core/store/store.h"

#include <cerrno>
#include <utility>

#include <fcntl.h>
#include <sqlite3.h>
#include <sys/file.h>
#include <unistd.h>

#include "core/store/schema.h"

namespace patina::store {
namespace {

constexpr double kCheckpointBytes = 4e6;
// A full check reads every page. A larger database is checked as it is used, or by `patina check`.
constexpr std::uint64_t kCheckedAtStartBytes = 64 << 20;
// Long enough for our own readers to finish, short enough not to hold up intake.
constexpr Duration kRestartPatience(100);

void require_existing(const std::string& path) {
  if (access(path.c_str(), R_OK) == 0) return;
  throw Error("cannot open {}: {}", path, system_cause());
}

void require_present_tables(Connection& db) {
  const int version = format_version(db);
  if (version == 0) throw Error("{} is empty: it is not a Patina database yet", db.path());
  if (version < kOldestReadableVersion) {
    throw Error("{} has format version {}: start patinad on it once, to upgrade it", db.path(),
                version);
  }
}

// Returns SQLite's result code.
int sync_wal_file(Connection& db) {
  sqlite3_file* wal = nullptr;
  const int result = sqlite3_file_control(db.handle(), "main", SQLITE_FCNTL_JOURNAL_POINTER,
                                          static_cast<void*>(&wal));
  if (result != SQLITE_OK || wal->pMethods == nullptr) return result;
  return wal->pMethods->xSync(wal, SQLITE_SYNC_NORMAL);
}

}  // namespace

Store::FileLock::FileLock(const Options& options) {
  if (options.role == Role::editor) {
    require_existing(options.path);
  } else if (!try_lock(options.path)) {
    throw Error("{} is already in use by another patinad or replay", options.path);
  }
}

bool Store::FileLock::try_lock(const std::string& path) {
  descriptor_ = open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0644);
  if (descriptor_ < 0) throw Error("cannot open {}: {}", path, system_cause());
  if (flock(descriptor_, LOCK_EX | LOCK_NB) == 0) return true;
  const int cause = errno;
  close(std::exchange(descriptor_, -1));
  if (cause != EWOULDBLOCK) throw Error("cannot lock {}: {}", path, system_cause(cause));
  return false;
}

Store::FileLock::~FileLock() {
  if (descriptor_ >= 0) close(descriptor_);
}

Store::Store(const Options& options)
    : path_(options.path), lock_(options), db_(options.path, Connection::Mode::write, options.vfs) {
  if (options.role == Role::editor) {
    require_present_tables(db_);
    // An older daemon could not go on with the tables that a migration leaves.
    if (format_version(db_) < std::ssize(migrations()) && !lock_.try_lock(path_)) {
      throw Error("{} is in use by an older patinad: restart the daemon, to upgrade it", path_);
    }
  } else if (format_version(db_) > 0) {
    refuse_damage();
  }
  // A commit writes whole pages for one reading, so small ones spare the flash. Any smaller, and a
  // reading of two dozen panels would spill into a page of its own.
  db_.run_script(
      "PRAGMA page_size = 2048; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; "
      "PRAGMA journal_size_limit = 4500000");
  migrate(db_);
  const double page_bytes = *db_.value<double>("PRAGMA page_size");
  checkpoint_pages_ = static_cast<int>(kCheckpointBytes / page_bytes);
  max_wal_pages_ = static_cast<int>(options.max_wal_mb * 1e6 / page_bytes);

  const auto count_pages = [](void* count, sqlite3* /*db*/, const char* /*name*/, int pages) {
    *static_cast<int*>(count) = pages;
    return SQLITE_OK;
  };
  sqlite3_wal_hook(db_.handle(), count_pages, &wal_pages_);
  if (options.role == Role::owner) {
    // The last owner may have ended over a failed sync. If a reader or a full disk prevents the
    // remedy, that guess is no reason to refuse to start.
    wal_in_doubt_ = true;
    restart_wal();
    wal_in_doubt_ = false;
  }
  sync();
}

Store::~Store() {
  if (!damaged_) sqlite3_db_config(db_.handle(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, nullptr);
}

void Store::refuse_damage() {
  if (used_bytes(db_) > kCheckedAtStartBytes) return;
  if (db_.value<std::string>("PRAGMA quick_check(1)") != "ok") db_.check(SQLITE_CORRUPT);
}

void Store::write(Sync sync, const std::function<void(Connection&)>& work) {
  const MutexLock lock(write_mutex_);
  if (damaged_) db_.check(SQLITE_CORRUPT);
  try {
    keep_wal_short();
    if (sync != sync_) {
      db_.run_script(sync == Sync::now ? Sql("PRAGMA synchronous = FULL")
                                       : Sql("PRAGMA synchronous = NORMAL"));
      sync_ = sync;
    }
    if (sync == Sync::now && wal_in_doubt_) make_durable();
    const int pages_before = wal_pages_;
    Transaction transaction(db_, Connection::Mode::write);
    work(db_);
    transaction.commit();
    if (wal_pages_ != pages_before || sync == Sync::later) unsynced_ = sync == Sync::later;
    // A repeat writes nothing, so SQLite syncs nothing, but the original must be on disk too.
    if (sync == Sync::now) make_durable();
  } catch (const CorruptError&) {
    damaged_ = true;
    throw;
  } catch (const SyncError&) {
    wal_in_doubt_ = true;
    restart_wal();
    throw;
  } catch (const StoreError&) {
    // On a full disk, the room that the log already has is the easiest to come by.
    restart_wal();
    throw;
  }
}

void Store::sync() {
  const MutexLock lock(write_mutex_);
  make_durable();
}

void Store::make_durable() {
  if (wal_in_doubt_ && !restart_wal()) {
    throw StoreError(
        "{}: the disk failed to sync, and the affected data could not be written again yet",
        path());
  }
  if (!unsynced_) return;
  const int result = sync_wal_file(db_);
  if (result != SQLITE_OK) {
    wal_in_doubt_ = true;
    restart_wal();  // At once, while the system still has the pages in memory.
  }
  db_.check(result);
  unsynced_ = false;
}

// SQLite's own checkpoints give way to readers, so the log could grow for ever. This waits for them
// now and then, and when one never lets go, refuses to write rather than fill the disk.
void Store::keep_wal_short() {
  if (wal_pages_ < wal_pages_at_checkpoint_) wal_pages_at_checkpoint_ = 0;
  const bool over_limit = wal_pages_ > max_wal_pages_;
  if (!over_limit && wal_pages_ - wal_pages_at_checkpoint_ < checkpoint_pages_) return;
  wal_pages_at_checkpoint_ = wal_pages_;
  if (!restart_wal() && over_limit) {
    throw StoreError(
        "{}: the write-ahead log has reached store.max_wal_mb, because another program "
        "is keeping a transaction open, or the disk is full",
        path());
  }
}

// Copies the log into the database, so that it can be used from its start again. A log that is in
// doubt is also emptied on disk, or a power cut would replay its first part over the newer copy.
bool Store::restart_wal() {
  const int mode = wal_in_doubt_ ? SQLITE_CHECKPOINT_TRUNCATE : SQLITE_CHECKPOINT_RESTART;
  db_.set_busy_timeout(kRestartPatience);
  int result = sqlite3_wal_checkpoint_v2(db_.handle(), "main", mode, nullptr, nullptr);
  db_.set_busy_timeout(Connection::kDefaultBusyTimeout);
  if (result == SQLITE_OK) wal_pages_ = 0;
  if (result == SQLITE_OK && wal_in_doubt_) result = sync_wal_file(db_);
  if (result == SQLITE_OK || result == SQLITE_IOERR_FSYNC) wal_in_doubt_ = result != SQLITE_OK;
  return result == SQLITE_OK;
}

Connection open_for_reading(const std::string& path) {
  require_existing(path);
  Connection db(path, Connection::Mode::read);
  require_present_tables(db);
  db.run_script("PRAGMA cache_size = -256");  // In KiB. Any write empties it anyway.
  return db;
}

std::uint64_t used_bytes(Connection& db) {
  return db
      .value<std::uint64_t>(
          "SELECT (page_count - freelist_count) * page_size "
          "FROM pragma_page_count, pragma_freelist_count, pragma_page_size")
      .value_or(0);
}

}  // namespace patina::store
