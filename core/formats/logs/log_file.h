#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "core/formats/logs/input_spool.h"
#include "core/formats/logs/log_reader.h"
#include "core/formats/logs/logs.h"
#include "core/formats/table/input_file.h"

namespace patina {

// One log of any form. Unless it came through a pipe it is closed between passes, so that there
// can be thousands.
class LogFile {
 public:
  LogFile(std::string path, const LogOptions& options);  // The options must outlive it.

  const std::string& name() const { return name_; }
  // Gives each platform, and the name that the file has for it, which is empty for the inputs that
  // name none. If there are several, their inputs are put in `spool`, which must outlive the file.
  std::multimap<std::string, std::string> separate_platforms(InputSpool& spool);
  // `platform` is the file's own name for it. Both arguments must outlive the reader.
  std::unique_ptr<LogReader> read(const std::string& platform, LogFindings& findings) const;

 private:
  SharedFile open() const;
  std::string default_platform() const;
  std::multimap<std::string, std::string> find_platforms() const;
  std::unique_ptr<LogReader> read_file(LogFindings& findings) const;

  std::string path_;
  const LogOptions* options_;
  std::string name_;
  SharedFile copy_;
  bool is_capture_ = false;

  // These are set only for a file of several platforms.
  const InputSpool* spool_ = nullptr;
  InputSpool::ByPlatform spooled_;
  LogFindings findings_;
};

// Replaces each folder by the logs in it, and lists each file once.
std::vector<std::string> list_logs(const std::vector<std::string>& paths,
                                   const std::string& platform);

}  // namespace patina
