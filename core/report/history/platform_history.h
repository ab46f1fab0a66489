#pragma once

#include <atomic>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/engine/platform.h"
#include "core/report/fleet/panel_charts.h"
#include "core/report/fleet/ranking.h"
#include "core/report/history/screened_inputs.h"

namespace patina {

class PanelHistory;

// How some panels of one platform came to their forecasts. Forecasts are a pure function of the
// inputs, so nothing is stored for this: the inputs are folded again, in bounded memory.
class PlatformHistory final : ScreenedInputs::Viewer {
 public:
  // Once `stop` is set, the next input throws an Error.
  PlatformHistory(const std::string& platform, std::shared_ptr<const Setup> setup,
                  const std::vector<std::string>& panels, const std::atomic<bool>* stop = nullptr);
  ~PlatformHistory();

  Platform& platform() { return platform_; }  // The caller folds the inputs into this.

  // Call this after the last input, with the standing forecasts of a panel named at the start.
  PanelCharts charts(const PanelView& panel);

 private:
  void start_over() override;
  void withdraw(const PanelWithdrawal& withdrawal) override;
  void see(const Reading& raw, const Reading& believed) override;
  void see(const Input& input, bool trusted) override;
  void sample_forecasts();

  std::shared_ptr<const Setup> setup_;
  Platform platform_;
  ScreenedInputs screened_;
  std::optional<Time> unsampled_;  // The newest time, until its forecasts have been sampled.
  std::map<std::string, std::unique_ptr<PanelHistory>, std::less<>> panels_;
};

}  // namespace patina
