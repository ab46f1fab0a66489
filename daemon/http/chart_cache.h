#pragma once

#include <atomic>
#include <chrono>
#include <list>
#include <memory>
#include <string>

#include "core/report/fleet/panel_sheet.h"
#include "daemon/http/site.h"

namespace patina {

// The charts of the panels that were looked at last. Making them reads all of a platform's inputs,
// so a page left open must not do that at every refresh. For one thread, but for stop().
class ChartCache {
 public:
  explicit ChartCache(const SiteSources& sources) : sources_(sources) {}

  struct Found {
    const PanelCharts& charts;  // Until the next call.
    std::string remark;         // If they are missing or behind, why.
  };
  Found charts_of(const std::shared_ptr<const PlatformView>& platform, const PanelView& panel);

  void stop() { stopping_ = true; }  // Cuts short the work under way.

 private:
  using Clock = std::chrono::steady_clock;
  struct Entry {
    std::string panel;
    std::shared_ptr<const PlatformView> platform;
    std::shared_ptr<const Setup> setup;
    Clock::time_point rest_until;
    PanelCharts charts;
    std::string error;
  };

  void make(Entry& entry, const PanelView& panel) const;

  const SiteSources& sources_;
  std::atomic<bool> stopping_ = false;
  std::list<Entry> entries_;  // The last used first.
};

}  // namespace patina
