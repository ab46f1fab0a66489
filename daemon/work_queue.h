#pragma once

#include <chrono>
#include <deque>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/base/mutex.h"
#include "core/domain/notices.h"

namespace patina {

// What the daemon's threads have asked the broker connection to do. Any thread may add to it, and
// never waits. A platform is queued by name, so a slow broker gets fewer forecasts, not older ones.
class WorkQueue {
 public:
  using Steady = std::chrono::steady_clock;
  // One turn's work. It is small, so that receipts never wait behind a whole fleet's forecasts.
  struct Work {
    std::vector<AddressedReceipt> receipts;
    std::vector<std::string> platforms;  // Whose views have changed.
    std::set<std::string> rebirth_topics;
    bool notices = false;
    bool subscriptions = false;
    std::optional<std::string> http_address;  // Set if the gateway is to be announced as online.

    bool empty() const {
      return receipts.empty() && platforms.empty() && rebirth_topics.empty() && !notices &&
             !subscriptions && !http_address;
    }
  };

  void add_receipts(std::vector<AddressedReceipt> receipts);
  void add_platform(const std::string& platform);  // There may be notices too.
  void add_rebirth_request(const std::string& topic);
  void add_notices();
  void add_subscriptions();
  void add_status();
  // Until this is first called, the gateway is not announced as online.
  void go_online(const std::string& http_address);
  void wake();  // Ends the wait in take(), even if there is no work.
  // Only the receipts are still handed out, and only until `deadline`.
  void stop(Steady::time_point deadline);

  // Waits up to `patience` for work. Returns nothing once it is time to stop.
  std::optional<Work> take(Duration patience);
  // Returns false, at once, if it is time to stop.
  bool sleep(Duration pause);
  bool is_stopping() const;
  bool is_past_deadline() const;

 private:
  bool is_empty() const PATINA_REQUIRES(mutex_);

  mutable Mutex mutex_;
  ConditionVariable changed_;
  std::deque<AddressedReceipt> receipts_ PATINA_GUARDED_BY(mutex_);
  std::set<std::string> platforms_ PATINA_GUARDED_BY(mutex_);
  // Platforms take turns, in order of name, starting after this one.
  std::string last_platform_ PATINA_GUARDED_BY(mutex_);
  std::set<std::string> rebirth_topics_ PATINA_GUARDED_BY(mutex_);
  bool notices_ PATINA_GUARDED_BY(mutex_) = false;
  bool subscriptions_ PATINA_GUARDED_BY(mutex_) = false;
  bool status_ PATINA_GUARDED_BY(mutex_) = false;
  bool woken_ PATINA_GUARDED_BY(mutex_) = false;
  std::optional<std::string> http_address_ PATINA_GUARDED_BY(mutex_);
  std::optional<Steady::time_point> stop_by_ PATINA_GUARDED_BY(mutex_);
};

}  // namespace patina
