#include "core/formats/logs/log_file.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <set>
#include <utility>

#include "core/base/text.h"
#include "core/formats/logs/capture_log.h"
#include "core/formats/logs/capture_reader.h"
#include "core/formats/logs/table_log.h"
#include "core/formats/table/cells.h"

namespace patina {
namespace {

namespace fs = std::filesystem;

constexpr std::array<std::string_view, 12> kLogExtensions = {".csv",  ".tsv",  ".txt",   ".dat",
                                                             ".log",  ".json", ".jsonl", ".ndjson",
                                                             ".xlsx", ".xlsm", ".xls",   ".ods"};

fs::path without_gz(const fs::path& path) {
  return to_lower(path.extension().string()) == ".gz" ? path.stem() : path.filename();
}

bool looks_like_log(const fs::directory_entry& entry) {
  const fs::path name = without_gz(entry.path());
  const std::string stem = to_lower(name.stem().string());
  // "~$" begins the lock file of a workbook that is open.
  const bool other =
      stem.starts_with('.') || stem.starts_with("~$") || stem == "panels" || stem == "readme";
  std::error_code ignored;
  return !other && std::ranges::count(kLogExtensions, to_lower(name.extension().string())) > 0 &&
         entry.is_regular_file(ignored) && entry.file_size(ignored) > 0;
}

std::vector<std::string> logs_in(const fs::path& folder, const std::string& platform) {
  std::error_code error;
  std::vector<std::string> paths;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    if (looks_like_log(entry)) paths.push_back(entry.path().string());
  }
  if (error) throw Error("cannot read {}: {}", folder.string(), error.message());
  if (paths.empty()) throw Error("{} holds no logs", folder.string());
  std::ranges::sort(paths);
  // Elsewhere --platform picks one, so someone who names a file here most likely means that too.
  const auto namesake = std::ranges::find(
      paths, platform, [](const std::string& path) { return without_gz(path).stem().string(); });
  if (namesake != paths.end() && paths.size() > 1) {
    throw UsageError(
        "--platform would join all {} logs of {} as one platform: give {} alone, or list the files "
        "to join",
        paths.size(), folder.string(), *namesake);
  }
  return paths;
}

}  // namespace

LogFile::LogFile(std::string path, const LogOptions& options)
    : path_(std::move(path)), options_(&options) {
  const SharedFile file = open();
  name_ = file->name();
  is_capture_ = is_capture(file);
  if (file->is_copy()) copy_ = file;
}

SharedFile LogFile::open() const {
  return copy_ ? copy_ : std::make_shared<InputFile>(path_);
}

std::string LogFile::default_platform() const {
  if (!options_->platform.empty()) return options_->platform;
  std::string stem = path_ == "-" ? "stdin" : without_gz(path_).stem().string();
  if (const auto cause = check_name(stem)) {
    throw Error("{}: the file's name cannot be a platform's, as {}; give one with --platform",
                name_, *cause);
  }
  return stem;
}

std::multimap<std::string, std::string> LogFile::find_platforms() const {
  const auto [named, unnamed] = is_capture_ ? platforms_in_capture(open(), options_->decoder)
                                            : platforms_in_table(open(), options_->table);
  const std::string& wanted = options_->platform;
  std::multimap<std::string, std::string> platforms;
  if (unnamed || named.empty()) platforms.emplace(default_platform(), "");
  // --platform picks one of several platforms, or renames the only one.
  const bool renames = !wanted.empty() && named.size() == 1 && !unnamed;
  for (const std::string& name : named) {
    if (wanted.empty() || wanted == name || renames)
      platforms.emplace(renames ? wanted : name, name);
  }
  if (platforms.empty()) {
    const std::vector<std::string> names(named.begin(), named.end());
    throw Error("{} has no platform {}; did you mean {}?", name_, in_quotes(wanted),
                in_quotes(nearest(wanted, names)));
  }
  return platforms;
}

std::multimap<std::string, std::string> LogFile::separate_platforms(InputSpool& spool) {
  auto platforms = find_platforms();
  if (platforms.size() == 1) return platforms;
  for (const auto& [name, in_file] : platforms) findings_.platforms.try_emplace(in_file);
  spooled_ = spool.take(*read_file(findings_));
  // A platform has no input if all of its rows were rejected.
  for (const auto& [name, in_file] : platforms) spooled_.try_emplace(in_file);
  spool_ = &spool;
  return platforms;
}

std::unique_ptr<LogReader> LogFile::read(const std::string& platform, LogFindings& findings) const {
  if (spool_ == nullptr) {
    findings.platforms.try_emplace(platform);
    return read_file(findings);
  }
  findings = {findings_.remarks, {*findings_.platforms.find(platform)}};
  return spool_->read(platform, spooled_.at(platform));
}

std::unique_ptr<LogReader> LogFile::read_file(LogFindings& findings) const {
  return is_capture_
             ? read_capture_log(open(), options_->decoder, options_->table.timezone, findings)
             : read_table_log(open(), options_->table, findings);
}

std::vector<std::string> list_logs(const std::vector<std::string>& paths,
                                   const std::string& platform) {
  std::vector<std::string> logs;
  std::set<fs::path> seen;
  for (const std::string& path : paths) {
    std::error_code ignored;
    // A fleet, as `patina simulate` writes it, has its logs one folder down.
    const fs::path inner = fs::path(path) / "logs";
    const fs::path folder = fs::is_directory(inner, ignored) ? inner : fs::path(path);
    const bool is_folder = path != "-" && fs::is_directory(folder, ignored);
    for (std::string& log : is_folder ? logs_in(folder, platform) : std::vector{path}) {
      if (seen.insert(fs::path(log).lexically_normal()).second) logs.push_back(std::move(log));
    }
  }
  return logs;
}

}  // namespace patina
