#include "core/store/sqlite.h"

#include <system_error>

#include <fcntl.h>
#include <sqlite3.h>
#include <unistd.h>

namespace patina::store {
namespace {

namespace fs = std::filesystem;

std::string real_path_of(const std::string& path) {
  std::error_code failed;
  const fs::path real = fs::canonical(path, failed);
  return failed ? fs::absolute(path) : real;
}

bool permits(const std::string& path, int operation) {
  return faccessat(AT_FDCWD, path.c_str(), operation, AT_EACCESS) == 0;
}

// A file that cannot be found gets the earliest time there is.
fs::file_time_type written_at(const std::string& path) {
  std::error_code ignored;
  return fs::last_write_time(path, ignored);
}

std::string file_uri(const std::string& real_path) {
  std::string uri = "file://";
  for (const char byte : real_path) {
    const bool reserved = byte == '%' || byte == '?' || byte == '#';
    uri += reserved ? fmt::format("%{:02x}", static_cast<int>(byte)) : std::string(1, byte);
  }
  return uri;
}

}  // namespace

Rows::~Rows() {
  if (statement_ == nullptr) return;
  sqlite3_reset(statement_);
  sqlite3_clear_bindings(statement_);
}

bool Rows::next() {
  const int result = sqlite3_step(statement_);
  connection_->check(result);
  return result == SQLITE_ROW;
}

void Rows::bind_integer(int place, std::int64_t value) {
  connection_->check(sqlite3_bind_int64(statement_, place, value));
}

void Rows::bind_real(int place, double value) {
  connection_->check(sqlite3_bind_double(statement_, place, value));
}

void Rows::bind_text(int place, std::string_view value) {
  const char* text = value.empty() ? "" : value.data();  // A null pointer would bind NULL.
  connection_->check(
      sqlite3_bind_text64(statement_, place, text, value.size(), SQLITE_TRANSIENT, SQLITE_UTF8));
}

void Rows::bind_blob(int place, std::string_view value) {
  connection_->check(
      sqlite3_bind_blob64(statement_, place, value.data(), value.size(), SQLITE_TRANSIENT));
}

bool Rows::is_null(int column) const {
  return sqlite3_column_type(statement_, column) == SQLITE_NULL;
}

std::int64_t Rows::integer(int column) const {
  return sqlite3_column_int64(statement_, column);
}

double Rows::real(int column) const {
  return sqlite3_column_double(statement_, column);
}

std::string_view Rows::bytes(int column) const {
  const auto* data = static_cast<const char*>(sqlite3_column_blob(statement_, column));
  return {data, static_cast<std::size_t>(sqlite3_column_bytes(statement_, column))};
}

void Connection::Closer::operator()(sqlite3* handle) const {
  sqlite3_close_v2(handle);
}

void Connection::Closer::operator()(sqlite3_stmt* statement) const {
  sqlite3_finalize(statement);
}

Connection::Connection(const std::string& path, Mode mode, const char* vfs)
    : path_(path), real_path_(real_path_of(path)) {
  // Counting its memory takes SQLite a global lock for each allocation.
  [[maybe_unused]] static const int configured = sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);

  // Reading a WAL database takes files beside it. Where they neither exist nor can be made, as on a
  // read-only medium, nobody is writing either, and SQLite can be told so.
  if (mode == Mode::read &&
      (!permits(fs::path(real_path_).parent_path(), W_OK) || !permits(real_path_, W_OK))) {
    const auto as_of = written_at(real_path_);
    if (!permits(wal_path(), F_OK)) unlocked_as_of_ = as_of;
  }
  const std::string uri = file_uri(real_path_) + (unlocked_as_of_ ? "?immutable=1" : "");
  const int access = mode == Mode::read ? SQLITE_OPEN_READONLY : SQLITE_OPEN_READWRITE;
  sqlite3* handle = nullptr;
  const int result =
      sqlite3_open_v2(uri.c_str(), &handle, access | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX, vfs);
  handle_.reset(handle);
  check(result);
  sqlite3_extended_result_codes(handle, 1);
  set_busy_timeout(kDefaultBusyTimeout);
  // Closing must not write to a file that turns out to be damaged, or not ours.
  sqlite3_db_config(handle, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);
}

void Connection::run_script(Sql statements) const {
  check(sqlite3_exec(handle(), statements.text, nullptr, nullptr, nullptr));
}

void Connection::set_busy_timeout(Duration timeout) const {
  sqlite3_busy_timeout(handle(), static_cast<int>(timeout.count()));
}

std::string Connection::wal_path() const {
  return real_path_ + "-wal";
}

void Connection::require_undisturbed() const {
  if (!unlocked_as_of_) return;
  if (!permits(wal_path(), F_OK) && written_at(real_path_) == *unlocked_as_of_) return;
  throw StoreError("{} was opened for writing while it was being read: try again", path_);
}

void Connection::check(int result) const {
  const int kind = result & 0xff;
  if (kind == SQLITE_OK || kind == SQLITE_ROW || kind == SQLITE_DONE) return;
  require_undisturbed();  // A torn read would pass for damage.
  if (kind == SQLITE_NOTADB) {
    throw CorruptError("{} is corrupt, or is not a database, and was left untouched", path_);
  }
  if (kind == SQLITE_CORRUPT) {
    throw CorruptError("{} is corrupt ({}), and was left untouched: restore a backup", path_,
                       sqlite3_errstr(result));
  }
  const bool described = (sqlite3_errcode(handle()) & 0xff) == kind;
  std::string cause = described ? sqlite3_errmsg(handle()) : sqlite3_errstr(result);
  const int system_error = sqlite3_system_errno(handle());
  if ((kind == SQLITE_IOERR || kind == SQLITE_CANTOPEN) && system_error != 0) {
    cause += " (" + system_cause(system_error) + ')';
  }
  if (result == SQLITE_IOERR_FSYNC) throw SyncError("{}: {}", path_, cause);
  throw StoreError("{}: {}", path_, cause);
}

sqlite3_stmt* Connection::prepare(Sql sql) {
  auto& statement = statements_[sql.text];
  if (!statement) {
    sqlite3_stmt* prepared = nullptr;
    check(
        sqlite3_prepare_v3(handle(), sql.text, -1, SQLITE_PREPARE_PERSISTENT, &prepared, nullptr));
    statement.reset(prepared);
  }
  return statement.get();
}

std::int64_t Connection::changes() const {
  return sqlite3_changes64(handle());
}

Transaction::Transaction(Connection& db, Connection::Mode mode) : db_(db) {
  db_.run(mode == Connection::Mode::read ? Sql("BEGIN") : Sql("BEGIN IMMEDIATE"));
}

Transaction::~Transaction() {
  if (sqlite3_get_autocommit(db_.handle()) == 0) {
    sqlite3_exec(db_.handle(), "ROLLBACK", nullptr, nullptr, nullptr);
  }
}

}  // namespace patina::store
