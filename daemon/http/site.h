#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "core/domain/input.h"
#include "core/domain/notices.h"
#include "core/runtime/clock.h"
#include "daemon/http/server.h"
#include "daemon/stats.h"

namespace patina {

class Platform;
struct Setup;

// Each function may be called from any of the site's threads.
struct SiteSources {
  std::function<std::vector<std::shared_ptr<const PlatformView>>()> fleet;  // Sorted by platform.
  std::function<DaemonStats()> stats;  // Must not wait for the disk: /healthz relies on it.
  std::function<std::shared_ptr<const Setup>()> setup;
  // Folds all of its admitted inputs into a new platform. It may be slow, and may throw.
  std::function<void(Platform&)> fold;
  // The page that shows how to send data prints these, so they hold no credentials.
  std::string topic_prefix;
  std::string broker;
  std::function<Time()> now = wall_clock;              // It decides what work is overdue.
  std::vector<PostRoute> writes;                       // With none, the site is read-only.
  std::function<std::vector<std::string>()> coatings;  // The form for writes suggests these.
};

// The pages, API and metrics, served on their own threads until this is destroyed.
class Site {
 public:
  // Throws an Error if it cannot listen.
  Site(const Server::Options& options, SiteSources sources);
  ~Site();

  std::string address() const;  // "http://127.0.0.1:9473/"

 private:
  class Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace patina
