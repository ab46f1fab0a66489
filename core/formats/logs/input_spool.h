#pragma once

#include <cstdio>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "core/formats/logs/log_reader.h"

namespace patina {

// Separates the platforms of a log in a temporary file, so that the log is read once however many
// it has. Memory holds only a small buffer for each platform.
class InputSpool {
 public:
  // Where one platform's inputs are.
  struct Contents {
    struct Block {
      std::size_t offset = 0;
      std::size_t size = 0;
    };
    std::vector<Block> blocks;
    std::vector<std::string> panels;
  };
  using ByPlatform = std::map<std::string, Contents, std::less<>>;

  // Reads the log to its end. A platform that has no input is not listed.
  ByPlatform take(LogReader& log);
  // Once all logs have been taken, any number of threads may read. The spool and the arguments must
  // outlive the reader.
  std::unique_ptr<LogReader> read(const std::string& platform, const Contents& contents) const;

 private:
  void write_block(std::string& bytes, Contents& contents);

  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, std::fclose};
  std::size_t size_ = 0;
};

}  // namespace patina
