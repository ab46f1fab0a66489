#include "core/formats/logs/logs.h"

#include <algorithm>
#include <atomic>
#include <deque>
#include <iterator>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "core/base/missing_options.h"
#include "core/base/text.h"
#include "core/base/words.h"
#include "core/formats/logs/log_file.h"

namespace patina {

struct LogPart {
  const LogFile* file;
  std::string platform;  // As the file has it.
};

namespace {

// One pass over one part. Its file is open only between the first input and the last.
class Pass {
 public:
  explicit Pass(const LogPart& part) : part_(part) {}

  const Input* input() const { return input_; }

  bool advance() {
    if (!reader_) reader_ = part_.file->read(part_.platform, findings_);
    input_ = reader_->next();
    if (input_ == nullptr) reader_.reset();
    inputs_ += input_ != nullptr ? 1 : 0;
    return input_ != nullptr;
  }

  void add_to(LogReport& report) {
    report.files.push_back(part_.file->name());
    report.layout.push_back(part_.file->name() + ":");
    for (const std::string& note : findings_.remarks.notes) report.layout.push_back("  " + note);
    std::ranges::move(findings_.remarks.warnings, std::back_inserter(report.warnings));
    if (inputs_ == 0) report.warnings.push_back(part_.file->name() + " has no readings");
    LogRejects& rejects = findings_.platforms.at(part_.platform);
    for (Reject& reject : rejects.kept) {
      if (report.rejects.size() < LogRejects::kMostKept)
        report.rejects.push_back(std::move(reject));
    }
    report.rejected += rejects.count;
  }

 private:
  const LogPart& part_;
  LogFindings findings_;
  std::unique_ptr<LogReader> reader_;
  const Input* input_ = nullptr;
  std::size_t inputs_ = 0;
};

LogReport report_of(std::deque<Pass>& passes) {
  LogReport report;
  for (Pass& pass : passes) pass.add_to(report);
  return report;
}

Time first_time(const LogPart& part) {
  Pass look(part);
  return look.advance() ? time_of(*look.input()) : kEarliestTime;
}

// Merges parts that are each in time order, or gives nothing once one turns out not to be.
// A part is opened when its first time comes up, so only those that overlap are open together.
std::optional<LogReport> stream_merged(const std::vector<LogPart>& parts, const InputSink& sink) {
  std::deque<Pass> passes(parts.begin(), parts.end());
  std::set<std::pair<Time, std::size_t>> due;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    due.emplace(parts.size() == 1 ? kEarliestTime : first_time(parts[i]), i);
  }
  Time latest = kEarliestTime;
  while (!due.empty()) {
    auto turn = due.extract(due.begin());
    Pass& pass = passes[turn.value().second];
    const Time until = due.empty() ? kLatestTime : due.begin()->first;
    for (bool more = pass.input() != nullptr || pass.advance(); more; more = pass.advance()) {
      const Time time = time_of(*pass.input());
      if (time < latest) return std::nullopt;
      if (time > until) {
        turn.value().first = time;
        due.insert(std::move(turn));
        break;
      }
      latest = time;
      sink(*pass.input());
    }
  }
  return report_of(passes);
}

LogReport give_sorted(const std::vector<LogPart>& parts, const InputSink& sink) {
  std::deque<Pass> passes(parts.begin(), parts.end());
  std::deque<Input> inputs;
  std::vector<std::pair<Time, std::size_t>> order;
  for (Pass& pass : passes) {
    while (pass.advance()) {
      order.emplace_back(time_of(*pass.input()), inputs.size());
      inputs.push_back(*pass.input());
    }
  }
  std::ranges::sort(order);
  for (const auto& [time, index] : order) sink(inputs[index]);
  LogReport report = report_of(passes);
  report.layout.emplace_back("the rows were not in time order, and were sorted");
  return report;
}

// An Acuity names each download after its serial number and the time:
// Acuity_LS_00833_20250226_1026.
std::vector<std::string> hints_to_join(const std::vector<std::string>& platforms) {
  std::map<std::string, std::vector<std::string>> by_serial;
  for (const std::string& platform : platforms) {
    const std::vector<std::string> words = plain_words(platform);
    const auto serial =
        std::find_if(std::ranges::find(words, "acuity"), words.end(),
                     [](const std::string& word) { return parse_number(word).has_value(); });
    if (serial != words.end() && serial + 1 != words.end()) by_serial[*serial].push_back(platform);
  }
  std::vector<std::string> hints;
  for (const auto& [serial, names] : by_serial) {
    if (names.size() < 2) continue;
    hints.push_back(
        fmt::format("{} seem to come from one Acuity, but count as separate platforms; to "
                    "join them, give their files alone with --platform acuity-{}",
                    list_of(names, "and"), serial));
  }
  return hints;
}

}  // namespace

class Logs::Impl {
 public:
  struct Platform {
    std::vector<LogPart> parts;
    std::atomic<bool> unsorted = false;
  };

  LogOptions options;
  InputSpool spool;
  std::deque<LogFile> files;
  std::map<std::string, Platform> by_name;
  std::vector<std::string> names;
  std::vector<std::string> warnings;

  void add(const std::string& path) {
    LogFile& file = files.emplace_back(path, options);
    for (const auto& [name, in_file] : file.separate_platforms(spool)) {
      by_name[name].parts.push_back({&file, in_file});
    }
  }

  // A folder may hold notes beside its logs.
  void add_if_log(const std::string& path) {
    try {
      add(path);
    } catch (const NoTable&) {
      warnings.push_back(fmt::format("{} is not a table, and was skipped", path));
    } catch (const MissingOptions& error) {
      warnings.push_back(fmt::format("skipped a file that is not a log: {}", error.what()));
    }
  }
};

Logs::Logs(const std::vector<std::string>& paths, LogOptions options)
    : impl_(std::make_unique<Impl>()) {
  if (const auto cause = options.platform.empty() ? std::nullopt : check_name(options.platform)) {
    throw UsageError("--platform: {}", *cause);
  }
  impl_->options = std::move(options);
  const std::vector<std::string> found = list_logs(paths, impl_->options.platform);
  for (const std::string& path : found) {
    if (std::ranges::count(paths, path) > 0) {
      impl_->add(path);
    } else {
      impl_->add_if_log(path);
    }
  }
  if (impl_->by_name.empty() && !found.empty()) impl_->add(found[0]);  // This throws the cause.
  for (const auto& [name, platform] : impl_->by_name) impl_->names.push_back(name);
  std::ranges::move(hints_to_join(impl_->names), std::back_inserter(impl_->warnings));
}

Logs::Logs(Logs&&) noexcept = default;
Logs::~Logs() = default;

const std::vector<std::string>& Logs::platforms() const {
  return impl_->names;
}

const std::vector<std::string>& Logs::warnings() const {
  return impl_->warnings;
}

LogReport Logs::read(const std::string& platform, const InputSink& sink,
                     const std::function<void()>& start_over) const {
  const auto found = impl_->by_name.find(platform);
  if (found == impl_->by_name.end()) throw Error("no log is of platform {}", printable(platform));
  auto& [parts, unsorted] = found->second;
  if (!unsorted) {
    if (std::optional<LogReport> report = stream_merged(parts, sink)) return std::move(*report);
    unsorted = true;
    start_over();
  }
  return give_sorted(parts, sink);
}

}  // namespace patina
