#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/base/mutex.h"
#include "core/report/fleet/site_view.h"

namespace patina {

// What a central broker retains of each site, in bounded memory. Sites are bridged under
// sites/{site}/. Gateways that use the central broker itself count as one more site.
// Any thread may call any method.
class SiteMirror {
 public:
  struct Options {
    std::string prefix;  // Of Patina's topics.
    Duration silent_after{};
    std::size_t most_bytes = std::size_t{64} << 20;  // Enough for about 40,000 panels.
  };

  explicit SiteMirror(Options options) : options_(std::move(options)) {}

  // The links come last, so that no site counts as connected before its outputs have arrived.
  std::vector<std::string> filters() const;

  // It forgets everything, since the broker is about to send all that it retains.
  void note_connected();
  void note_disconnected();
  void take(std::string_view topic, std::string_view payload);  // An empty payload clears.

  std::vector<SiteView> sites(Time now) const;
  // Sentences about the mirror as a whole: why all or some of the sites may be missing.
  std::vector<std::string> problems() const;

 private:
  using Levels = std::span<const std::string_view>;
  struct Mirrored {
    std::optional<bool> bridge_up;
    std::map<std::string, GatewayStatus, std::less<>> gateways;
    std::map<std::string, std::shared_ptr<const PlatformView>, std::less<>> platforms;
    std::set<std::size_t> lost;  // Hashes of the topics whose newest message could not be kept.
    bool lost_many = false;

    void note_outcome(std::string_view topic, bool kept);
    bool empty() const {
      return !bridge_up && gateways.empty() && platforms.empty() && lost.empty() && !lost_many;
    }
  };

  // Each gives false if the message could not be read or kept.
  bool take_gateway(Mirrored& site, std::string_view id, std::string_view payload)
      PATINA_REQUIRES(mutex_);
  bool take_output(Mirrored& site, Levels levels, std::string_view payload) PATINA_REQUIRES(mutex_);
  bool resize(std::size_t before, std::size_t after) PATINA_REQUIRES(mutex_);
  Link link_of(const Mirrored& site, bool bridged, Time now) const PATINA_REQUIRES(mutex_);

  const Options options_;
  mutable Mutex mutex_;
  std::map<std::string, Mirrored, std::less<>> sites_ PATINA_GUARDED_BY(mutex_);
  std::size_t bytes_ PATINA_GUARDED_BY(mutex_) = 0;
  bool connected_ PATINA_GUARDED_BY(mutex_) = false;
  bool lost_a_site_ PATINA_GUARDED_BY(mutex_) = false;
};

}  // namespace patina
