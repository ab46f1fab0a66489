#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/arguments/command.h"
#include "core/config/load.h"
#include "core/engine/platform.h"
#include "core/formats/logs/logs.h"

namespace patina::cli {

struct FleetOptions {
  std::vector<std::string> logs;
  std::string db;
  LogOptions log;  // With a database, its `platform` picks one.
  ConfigSources config;
};

// LOG..., --db, and the logs' options; not those of the configuration.
void add_fleet_options(Command& command, FleetOptions& options);

// A fleet's admitted inputs, from logs or from a database, which may be in use by a daemon.
class FleetSource {
 public:
  // Unless --config is given, a database's own settings, model and panels apply under the options.
  explicit FleetSource(const FleetOptions& options);

  const Config& config() const { return config_; }
  std::shared_ptr<const Setup> setup() const { return setup_; }
  const std::vector<std::string>& platforms() const { return platforms_; }  // Sorted.

  // Every platform's status, forecasts and plans, computed in parallel. It shows the logs'
  // warnings.
  std::vector<PlatformView> views(std::optional<Time> until = {}) const;

  // Folds the whole history up to `until` into a new Platform from `start`, which is called again
  // if a log proves to be out of order. Show the report with warn(), once for each platform.
  LogReport fold_platform(const std::function<Platform&()>& start, Time until = kLatestTime) const;

  // For what needs inputs rather than forecasts: makes `fold` from the platform's name and
  // `arguments`, and adds each of its inputs in time order, perhaps on another thread. Show the
  // report with warn(), once for each platform.
  template <class Fold, class... Arguments>
  LogReport fold(const std::string& platform, std::optional<Fold>& fold,
                 const Arguments&... arguments) const {
    const auto start = [&] { fold.emplace(platform, arguments...); };
    start();
    return read(
        platform, [&fold](const Input& input) { fold->add(input); }, start);
  }

 private:
  void open_logs_of(const FleetOptions& options);
  void open_database(const FleetOptions& options);
  void warn_if_none_is_listed() const;
  // Gives a platform's inputs in the way that Logs::read() does.
  LogReport read(const std::string& platform, const InputSink& sink,
                 const std::function<void()>& start_over) const;
  LogReport read_here(const std::string& platform, const InputSink& sink,
                      const std::function<void()>& start_over) const;

  std::string db_;
  Config config_;
  std::shared_ptr<const Setup> setup_;
  std::optional<Logs> logs_;
  std::vector<std::string> platforms_;
};

}  // namespace patina::cli
