#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "core/config/config.h"
#include "core/domain/notices.h"
#include "daemon/vitals.h"

namespace patina {

// What the daemon's threads share: the configuration, each platform's latest view, and the vitals.
// Nothing is done under its lock but copying, so no thread waits long for it.
class Board {
 public:
  using View = std::shared_ptr<const PlatformView>;

  explicit Board(std::shared_ptr<const Config> config) : config_(std::move(config)) {}

  std::shared_ptr<const Config> config() const;
  void set_config(std::shared_ptr<const Config> config);

  void post(View view);
  View view(const std::string& platform) const;  // Null if there is none yet.
  std::vector<View> views() const;               // Sorted by platform, retired ones included.

  Vitals vitals() const;
  template <class Change>
  void change_vitals(const Change& change) {
    const std::lock_guard guard(mutex_);
    change(vitals_);
  }

 private:
  mutable std::mutex mutex_;
  std::shared_ptr<const Config> config_;
  std::map<std::string, View> views_;
  Vitals vitals_;
};

}  // namespace patina
