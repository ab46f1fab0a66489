#include "daemon/http/chart_cache.h"

#include <algorithm>
#include <utility>

#include "core/base/error.h"
#include "core/report/history/platform_history.h"

namespace patina {
namespace {

constexpr std::size_t kMostPanels = 8;  // The charts of a long record take about 0.5 MB.
// Resting this many times as long as the work lets a page keep a core busy for at most 5 %.
constexpr int kRestForWork = 19;
// A page waits this long for newer charts, which is enough for a short record.
constexpr Duration kWaitForCharts(100);

}  // namespace

ChartCache::Found ChartCache::charts_of(const std::shared_ptr<const PlatformView>& platform,
                                        const PanelView& panel) {
  collect(Duration(0));
  Entry wanted{panel.foremost().panel, platform, sources_.setup()};
  const auto known = find(platform->status.platform, wanted.panel);
  if (known == entries_.end()) {
    entries_.push_front(make(wanted, panel));
    if (entries_.size() > kMostPanels) entries_.pop_back();
    return {entries_.front().charts, entries_.front().error};
  }

  entries_.splice(entries_.begin(), entries_, known);
  const Entry& entry = entries_.front();
  const auto is_current = [&] {
    return entry.platform == platform && entry.setup == wanted.setup && entry.error.empty();
  };
  if (!is_current() && !remade_.valid() && Clock::now() >= entry.rest_until) {
    remade_ = std::async(std::launch::async, &ChartCache::make, this, wanted, panel);
    collect(kWaitForCharts);
  }
  if (is_current() || !entry.error.empty()) return {entry.charts, entry.error};
  return {entry.charts, "The charts do not show the newest inputs yet."};
}

std::list<ChartCache::Entry>::iterator ChartCache::find(const std::string& platform,
                                                        const std::string& panel) {
  return std::ranges::find_if(entries_, [&](const Entry& entry) {
    return entry.panel == panel && entry.platform->status.platform == platform;
  });
}

void ChartCache::collect(Duration patience) {
  if (!remade_.valid() || remade_.wait_for(patience) != std::future_status::ready) return;
  Entry fresh = remade_.get();
  const auto old = find(fresh.platform->status.platform, fresh.panel);
  if (old != entries_.end()) *old = std::move(fresh);
}

ChartCache::Entry ChartCache::make(Entry entry, const PanelView& panel) const {
  const Clock::time_point start = Clock::now();
  try {
    PlatformHistory history(entry.platform->status.platform, entry.setup, {entry.panel},
                            &stopping_);
    sources_.fold(history.platform());
    entry.charts = history.charts(panel);
  } catch (const Error& error) {
    entry.error = fmt::format("There are no charts: {}", error.what());
  }
  entry.rest_until = start + (1 + kRestForWork) * (Clock::now() - start);
  return entry;
}

}  // namespace patina
