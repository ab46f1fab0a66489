#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "core/base/mutex.h"
#include "core/store/sqlite.h"

namespace patina::store {

// The one way to write to a database. The other headers here say what can be written, as functions
// on the connection that write() lends. Threads may share it, and are served in turn.
class Store {
 public:
  enum class Role : std::uint8_t {
    owner,   // Adds inputs. There is one at a time, and it makes or upgrades the database.
    editor,  // Corrects an existing database, beside its owner if it has one.
  };
  struct Options {
    std::string path;
    Role role = Role::owner;
    double max_wal_mb = 256;
    const char* vfs = nullptr;
  };
  // Sync says when a transaction must be safe from a power cut: as it ends, or by the next sync().
  enum class Sync : std::uint8_t { now, later };

  // Throws if the database is in use, damaged, foreign or too new, and then leaves it as it was.
  explicit Store(const Options& options);
  ~Store();

  // Runs `work` as one transaction. If this throws, none of it was stored.
  void write(Sync sync, const std::function<void(Connection&)>& work);
  // Once this returns, all that has been written is on disk.
  void sync();

  const std::string& path() const { return path_; }

 private:
  class FileLock {
   public:
    explicit FileLock(const Options& options);
    FileLock(const FileLock&) = delete;
    FileLock& operator=(const FileLock&) = delete;
    ~FileLock();

    bool try_lock(const std::string& path);  // False if another process has the lock.

   private:
    int descriptor_ = -1;
  };

  void refuse_damage() PATINA_REQUIRES(write_mutex_);
  void keep_wal_short() PATINA_REQUIRES(write_mutex_);
  void make_durable() PATINA_REQUIRES(write_mutex_);
  bool restart_wal() PATINA_REQUIRES(write_mutex_);

  const std::string path_;
  FairMutex write_mutex_;
  FileLock lock_;  // First in, last out: closing it would drop SQLite's own locks on the file.
  Connection db_ PATINA_GUARDED_BY(write_mutex_);
  int checkpoint_pages_ = 0;
  int max_wal_pages_ = 0;
  int wal_pages_ PATINA_GUARDED_BY(write_mutex_) = 0;
  int wal_pages_at_checkpoint_ PATINA_GUARDED_BY(write_mutex_) = 0;
  Sync sync_ PATINA_GUARDED_BY(write_mutex_) = Sync::now;
  bool unsynced_ PATINA_GUARDED_BY(write_mutex_) = true;  // A crashed owner may have left some.
  // After a failed sync the log may have holes on disk, until it has been copied and emptied.
  bool wal_in_doubt_ PATINA_GUARDED_BY(write_mutex_) = false;
  bool damaged_ PATINA_GUARDED_BY(write_mutex_) = false;
};

// For reading, at any time and from any process. Keep its transactions short: the write-ahead log
// cannot be reused while one is open.
Connection open_for_reading(const std::string& path);

// The bytes in use, without free pages.
std::uint64_t used_bytes(Connection& db);

}  // namespace patina::store
