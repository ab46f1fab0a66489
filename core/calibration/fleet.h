#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "core/calibration/tuning/recording.h"
#include "core/domain/input.h"
#include "core/domain/reconciler.h"

namespace patina {

// What bears on one platform's coatings, held compactly so that it can be gone over again with
// other event definitions.
class PlatformLog {
 public:
  explicit PlatformLog(std::string name = "") : name_(std::move(name)) {}

  // Inputs come in time order, repeats and conflicts included, and then finish().
  void add(const Input& input);
  void finish();

  const std::string& name() const { return name_; }
  const Recording& recording() const { return recording_; }
  std::set<std::string> panels() const;  // Those that have had a current.
  // Retention has replaced some readings by what they yielded at the time.
  bool summarised() const;
  // The inputs again, reconciled, as the engine takes them.
  void play(const InputSink& sink) const;

 private:
  void keep(const Input& input);

  std::string name_;
  Reconciler reconciler_;
  Recording recording_;
  std::vector<Time> held_at_;  // The times of the readings that were held, and not measured.
  std::vector<Input> others_;
};

struct Fleet {
  using PanelName = std::pair<std::string, std::string>;  // The platform's, then its own.

  std::vector<PlatformLog> platforms;
  // What the panels file's failure_time column says. No time means sound at the end of the log.
  std::map<PanelName, std::optional<Time>> failure_times;
};

}  // namespace patina
