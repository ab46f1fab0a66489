#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "core/config/config.h"
#include "core/domain/presence.h"
#include "core/runtime/incremental_fold.h"

namespace patina {

// Runs `work`, which does not throw, on another thread, and later hands its result to `done` on the
// caller's.
using Defer = std::function<void(Kind, std::function<std::optional<Forecast>()> work,
                                 std::function<void(std::optional<Forecast>)> done)>;

// One platform of a running daemon: its fold, its latest forecasts and its alarms.
// Deferred work refers back to it, so it never moves, and must outlive that work's `done`.
class LivePlatform {
 public:
  struct Services {
    store::Store& store;
    store::Connection& reader;
    Defer defer;
    std::function<void(const std::string& platform)> wake;  // When deferred work is done.
    std::function<void(const Forecast& notice)> on_fit_failure;
  };

  LivePlatform(std::string name, std::shared_ptr<const Config> config, const Services& services);
  LivePlatform(const LivePlatform&) = delete;
  LivePlatform& operator=(const LivePlatform&) = delete;

  void reconfigure(std::shared_ptr<const Config> config);
  // No silence alarm is raised until alarms.silent_after has passed since `time`.
  void assume_heard_at(Time time) { heard_at_ = time; }
  void keep_all_until(Time time) { keep_all_until_ = time; }  // Retention waits until then.
  void note_correction() { corrected_ = true; }
  Presence& presence() { return presence_; }  // A change shows through outdated_at().

  // Folds one slice. Once it has caught up, it settles the alarms and gives the new view.
  std::shared_ptr<const PlatformView> advance(Time now);
  // Whether the passing of time alone has outdated the view, or lets retention go on.
  bool outdated_at(Time now) const;
  // Right after a view: whether some came while it was being made.
  bool has_late_inputs() const { return fold_.row().rewind_to.has_value(); }
  // Right after a view: one step of retention. True if there may be more to do.
  bool run_retention(Time now);
  void unload() { fold_.unload(); }

 private:
  using Slot = std::pair<std::string, Kind>;
  struct Deferred {
    std::uint64_t digest = 0;  // Of what `forecast` was computed from.
    bool running = false;
    std::optional<Forecast> forecast;
  };

  void add_forecasts(PlatformView& view);
  std::optional<Forecast> immediate_forecast(const Slot& slot);
  std::optional<Forecast> deferred_forecast(const Slot& slot);
  Forecast blank_forecast(const Slot& slot) const;
  std::optional<Alarm> alarm_of(Forecast& forecast, std::optional<Alarm> standing) const;
  void settle_alarms(PlatformView& view, Time now, bool fresh_reading);
  bool note_arrivals(Time now);  // Whether a fresh reading has come since the last view.
  bool is_stale(Time now) const;
  bool is_unheard(Time now) const { return now - heard_at_ > config_->silent_after; }

  const std::string name_;
  const Services& services_;
  std::shared_ptr<const Config> config_;
  IncrementalFold fold_;
  std::map<Slot, Deferred> deferred_;
  std::set<Slot> ever_forecast_;      // Since the daemon started.
  std::optional<Time> last_reading_;  // Of those whose time is believed.
  Platform::Arrivals arrivals_;
  std::optional<Time> alive_at_;  // When the platform is last known to have sent a reading.
  Presence presence_;
  bool viewed_ = false;
  bool corrected_ = false;
  Time heard_at_;
  Time keep_all_until_;
  bool retention_waits_ = false;
  std::pair<bool, bool> stale_and_unheard_;  // As the last view had them.
};

}  // namespace patina
