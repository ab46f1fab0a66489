#pragma once

#include <chrono>
#include <optional>
#include <utility>

#include "core/base/mutex.h"

namespace patina::mqtt {

// A clock that stands still while a message is being handled.
class IdleClock {
 public:
  using Steady = std::chrono::steady_clock;

  void pause() {
    const MutexLock lock(mutex_);
    paused_at_ = Steady::now();
  }
  void resume() {
    const MutexLock lock(mutex_);
    paused_for_ += Steady::now() - *std::exchange(paused_at_, std::nullopt);
  }
  Steady::time_point now() const {
    const MutexLock lock(mutex_);
    return paused_at_.value_or(Steady::now()) - paused_for_;
  }

 private:
  mutable Mutex mutex_;
  std::optional<Steady::time_point> paused_at_ PATINA_GUARDED_BY(mutex_);
  Steady::duration paused_for_ PATINA_GUARDED_BY(mutex_){};
};

}  // namespace patina::mqtt
