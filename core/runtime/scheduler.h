#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>

#include "core/runtime/live_platform.h"

namespace patina {

// Decides whose turn it is among a daemon's platforms. It belongs to one thread, never waits, and
// is told the time, so tests can run it through years.
//
// A platform rests after each update, for longer the more that update cost. So a flood coalesces
// into a few forecasts, and a backlog that comes newest first is not refolded for each message.
class Scheduler {
 public:
  using Steady = std::chrono::steady_clock;
  struct Listener {
    std::function<void(std::shared_ptr<const PlatformView>)> on_view;
    // The platform will be tried again shortly. A CorruptError is thrown instead.
    std::function<void(const std::string& platform, const std::exception&)> on_failure;
    Defer defer;
    // Is given the notice that is published in place of the forecast.
    std::function<void(const Forecast&)> on_fit_failure = [](const Forecast& /*notice*/) {};
  };

  // The state of a platform with three panels takes about 120 KB. Beyond this many platforms, it is
  // loaded from a snapshot for each update, which takes a millisecond or two.
  static constexpr std::size_t kMostInMemory = 256;

  // Takes up every platform that the database has.
  Scheduler(store::Store& store, std::shared_ptr<const Config> config, Listener listener, Time now,
            std::size_t most_in_memory = kMostInMemory);

  void note_inputs(const std::string& platform, std::uint64_t count, Time now);
  void note_presence(const std::string& platform, Presence presence);
  // Messages may be missed from now on, so silence no longer shows that nothing has changed.
  void note_not_listening();
  void reconfigure(std::shared_ptr<const Config> config);
  // Looks for what no input announces: platforms gone silent, and corrections from the tools.
  void poll(Time now);

  std::optional<Steady::time_point> next_turn() const;
  // Gives one slice of work to the platform that is next, due or not.
  void take_turn(Time now);

  std::uint64_t backlog() const { return backlog_; }  // Inputs that no view shows yet.

 private:
  struct Member {
    std::unique_ptr<LivePlatform> live;
    bool queued = false;
    bool stays_in_memory = false;
    Steady::time_point rested_at;
    Steady::duration spent{};  // On the update under way.
    std::uint64_t backlog = 0;
  };

  void await_broker(Time now);
  Member& member_for(const std::string& platform, Time now);
  void queue(const std::string& platform);
  bool update(Member& member, Time now);  // False if it needs another turn.
  void keep_or_unload(Member& member, const PlatformView& view);

  std::shared_ptr<const Config> config_;
  Listener listener_;
  store::Connection reader_;
  LivePlatform::Services services_;
  std::map<std::string, Member> members_;
  std::set<std::pair<Steady::time_point, std::string>> turns_;
  const std::size_t most_in_memory_;
  std::size_t in_memory_ = 0;
  std::int64_t last_correction_ = 0;
  std::uint64_t backlog_ = 0;
  bool clock_was_set_ = false;
};

}  // namespace patina
