#include "tests/core/store/faulty_disk.h"

#include <filesystem>
#include <memory>

#include <sqlite3.h>

#include "core/base/files.h"

namespace patina::test {
namespace {

// SQLite's own file, with its table of methods swapped for a copy that has two of ours.
struct Hooked : sqlite3_io_methods {
  const sqlite3_io_methods* real = nullptr;
  std::string path;
};

FaultyDisk* disk = nullptr;
sqlite3_vfs faulty_vfs;

const Hooked& hooks_of(const sqlite3_file* file) {
  return *static_cast<const Hooked*>(file->pMethods);
}

bool has_power() {
  if (disk->operations_left == 0) return false;
  if (disk->operations_left) --*disk->operations_left;
  return true;
}

int write_unless_faulty(sqlite3_file* file, const void* bytes, int size, sqlite3_int64 offset) {
  if (disk->full) return SQLITE_FULL;
  return has_power() ? hooks_of(file).real->xWrite(file, bytes, size, offset) : SQLITE_IOERR_WRITE;
}

int remember_as_synced(sqlite3_file* file, int /*flags*/) {
  if (!has_power()) return SQLITE_IOERR_FSYNC;
  sqlite3_int64 size = 0;
  file->pMethods->xFileSize(file, &size);
  std::string& content = disk->synced[hooks_of(file).path];
  content.resize(size);
  for (sqlite3_int64 offset = 0, block = 1 << 16; offset < size; offset += block) {
    file->pMethods->xRead(file, &content[offset], static_cast<int>(std::min(block, size - offset)),
                          offset);
  }
  return SQLITE_OK;
}

int close_hooked(sqlite3_file* file) {
  const std::unique_ptr<const Hooked> hooks(&hooks_of(file));
  file->pMethods = hooks->real;
  return file->pMethods->xClose(file);
}

int open_hooked(sqlite3_vfs* /*vfs*/, const char* path, sqlite3_file* file, int flags,
                int* granted) {
  sqlite3_vfs* real = sqlite3_vfs_find(nullptr);
  const int result = real->xOpen(real, path, file, flags, granted);
  if (result != SQLITE_OK || path == nullptr) return result;
  auto* hooks = new Hooked{*file->pMethods, file->pMethods, path};
  hooks->xWrite = write_unless_faulty;
  hooks->xSync = remember_as_synced;
  hooks->xClose = close_hooked;
  file->pMethods = hooks;
  return SQLITE_OK;
}

int delete_for_good(sqlite3_vfs* /*vfs*/, const char* path, int sync_folder) {
  if (!has_power()) return SQLITE_IOERR_DELETE;
  disk->synced.erase(path);
  sqlite3_vfs* real = sqlite3_vfs_find(nullptr);
  return real->xDelete(real, path, sync_folder);
}

}  // namespace

FaultyDisk::FaultyDisk() {
  disk = this;
  faulty_vfs = *sqlite3_vfs_find(nullptr);
  faulty_vfs.zName = kName;
  faulty_vfs.xOpen = open_hooked;
  faulty_vfs.xDelete = delete_for_good;
  sqlite3_vfs_register(&faulty_vfs, 0);
}

FaultyDisk::~FaultyDisk() {
  sqlite3_vfs_unregister(&faulty_vfs);
  disk = nullptr;
}

void FaultyDisk::copy_survivors(const std::string& folder) const {
  for (const auto& [path, content] : synced) {
    write_file(folder / std::filesystem::path(path).filename(), content);
  }
}

}  // namespace patina::test
