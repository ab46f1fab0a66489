#pragma once

#include <map>
#include <optional>
#include <string>

namespace patina::test {

// A SQLite file system over the real one, which remembers each file as of its last sync.
// Only one may exist at a time.
class FaultyDisk {
 public:
  static constexpr const char* kName = "faulty";

  FaultyDisk();
  FaultyDisk(const FaultyDisk&) = delete;
  FaultyDisk& operator=(const FaultyDisk&) = delete;
  ~FaultyDisk();

  // Writes into `folder` what a power cut would leave now: no write that was not synced.
  void copy_survivors(const std::string& folder) const;

  bool full = false;
  // Counts down with each write and sync. At zero the power is off: they fail, and change nothing.
  std::optional<int> operations_left;
  std::map<std::string, std::string> synced;  // By path.
};

}  // namespace patina::test
