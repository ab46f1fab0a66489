#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/domain/input.h"
#include "core/domain/validation.h"
#include "core/formats/table/row.h"

namespace patina {

// The platforms that one file tells of.
struct PlatformNames {
  std::set<std::string> named;  // By a topic, a field or a column.
  bool unnamed = false;         // Some of its inputs name none.
};

struct LogRejects {
  static constexpr std::size_t kMostKept = 300;

  std::vector<Reject> kept;
  std::size_t count = 0;

  void add(Reject reject) {
    if (kept.size() < kMostKept) kept.push_back(std::move(reject));
    ++count;
  }
};

// What one pass over a file found besides inputs.
struct LogFindings {
  Remarks remarks;
  // The reader gives only the inputs of the platforms that are listed here, of which there is at
  // least one. Their names are as the file has them, and empty for the inputs that name none.
  std::map<std::string, LogRejects, std::less<>> platforms;

  // Null for a platform that is not wanted.
  LogRejects* rejects_of(std::string_view platform) {
    const auto found = platforms.find(platform);
    return found == platforms.end() ? nullptr : &found->second;
  }
  // Rejects that belong to no platform go to the first, so that they are reported once.
  LogRejects& unowned_rejects() { return platforms.begin()->second; }
};

// One pass over one file, in the file's own order.
class LogReader {
 public:
  virtual ~LogReader() = default;
  // Gives null at the end of the file. An input lasts until the next call.
  virtual const Input* next() = 0;
  // The platform of the input that next() gave last.
  virtual std::string_view platform() const = 0;
};

}  // namespace patina
