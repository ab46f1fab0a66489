#include "core/report/history/platform_history.h"

#include <utility>

#include "core/base/error.h"
#include "core/report/history/panel_history.h"

namespace patina {

PlatformHistory::PlatformHistory(const std::string& platform, std::shared_ptr<const Setup> setup,
                                 const std::vector<std::string>& panels,
                                 const std::atomic<bool>* stop)
    : setup_(std::move(setup)), platform_(platform, setup_), screened_(setup_->settings, *this) {
  for (const std::string& name : panels) {
    panels_.emplace(name, std::make_unique<PanelHistory>(*setup_, platform_, name));
  }
  platform_.watch([this](const Observation& observation) {
    screened_.settle();  // The platform has just taken these inputs in.
    const auto panel = panels_.find(observation.panel);
    if (panel != panels_.end()) panel->second->observe(observation);
  });
  platform_.watch_inputs([this, stop](const Input& input) {
    if (stop != nullptr && *stop) throw Error("the daemon is stopping");
    if (unsampled_ != time_of(input)) sample_forecasts();
    unsampled_ = time_of(input);
    screened_.add(input);
  });
}

PlatformHistory::~PlatformHistory() = default;

void PlatformHistory::start_over() {
  for (const auto& [name, panel] : panels_) panel->start_over();
}

void PlatformHistory::withdraw(const PanelWithdrawal& withdrawal) {
  if (withdrawal.current.free) return;  // Only the galvanic current is charted.
  const auto panel = panels_.find(withdrawal.current.panel);
  if (panel != panels_.end()) panel->second->withdraw_current_after(withdrawal.withdrawal.after);
}

void PlatformHistory::see(const Reading& raw, const Reading& believed) {
  for (const auto& [name, panel] : panels_) panel->add(raw, believed);
}

void PlatformHistory::see(const Input& input, bool trusted) {
  const auto panel = panels_.find(panel_of(input));
  if (panel != panels_.end()) panel->second->add(input, trusted);
}

void PlatformHistory::sample_forecasts() {
  if (!std::exchange(unsampled_, {})) return;
  for (const auto& [name, panel] : panels_) panel->sample_forecasts();
}

PanelCharts PlatformHistory::charts(const PanelView& panel) {
  screened_.settle();
  sample_forecasts();
  return panels_.at(panel.foremost().panel)->charts(panel);
}

}  // namespace patina
