#pragma once

#include <atomic>
#include <chrono>
#include <future>
#include <list>
#include <memory>
#include <string>

#include "core/report/fleet/panel_charts.h"
#include "core/report/fleet/ranking.h"
#include "daemon/http/site.h"

namespace patina {

// The charts of the panels that were looked at last. Making them reads all of a platform's inputs,
// so a page left open must not do that at every refresh. Charts that are out of date are made again
// on a thread of their own, and the old ones are shown meanwhile. For one thread, but for stop().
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

  std::list<Entry>::iterator find(const std::string& platform, const std::string& panel);
  Entry make(Entry entry, const PanelView& panel) const;
  void collect(Duration patience);

  const SiteSources& sources_;
  std::atomic<bool> stopping_ = false;
  std::list<Entry> entries_;   // The last used first.
  std::future<Entry> remade_;  // It comes last, so that its thread ends first.
};

}  // namespace patina
