#include "core/backtest/loss_logs.h"

#include "core/engine/metal_loss/tracker.h"

namespace patina::backtest {

void LossRecorder::add(const Input& input) {
  reconciler_.add(input, [this](const Input& settled) { take(settled); });
}

std::map<std::string, LossRecord> LossRecorder::finish() {
  reconciler_.finish([this](const Input& settled) { take(settled); });
  for (const Observation& held : observer_.held_at(kLatestTime)) keep(held);
  return std::move(records_);
}

double LossRecorder::factor_of(const std::string& panel) const {
  return galvanic_factor(setup_->context(platform_, panel).entry, setup_->settings.metal_loss);
}

void LossRecorder::keep(const Observation& observation) {
  const auto* slice = std::get_if<Exposure>(&observation.what);
  if (slice == nullptr) return;
  const metal_loss::Charge charge = charge_of(*slice, factor_of(observation.panel));
  records_[observation.panel].inputs.emplace_back(charge);
  const double loss = closed_[observation.panel] += charge.loss;
  auto& curve = records_[observation.panel].curve;
  if (curve.empty() || curve.back().time < charge.to) curve.push_back({charge.to, loss});
}

void LossRecorder::take(const Input& input) {
  const auto* reading = std::get_if<Reading>(&input);
  if (reading == nullptr && !is_only_exported(input)) return;

  const EngineSettings& settings = setup_->settings;
  std::vector<Observation> observations;
  if (observer_.add(settings.extraction, settings.forecast.max_gap, input, observations)) {
    records_.clear();
    closed_.clear();
  }
  for (const Observation& observation : observations) keep(observation);
  if (reading == nullptr || observer_.inside_summary()) return;
  for (const PanelValue& current : reading->zra) {
    if (const auto slice = observer_.open_exposure(current.panel)) {
      const metal_loss::Charge open = charge_of(*slice, factor_of(current.panel));
      const double loss = closed_[current.panel] + open.loss;
      auto& curve = records_[current.panel].curve;
      // The screening may have taken back some of the charge. The margin is for rounding.
      while (!curve.empty() && curve.back().value > loss * (1 + 1e-9)) curve.pop_back();
      if (curve.empty() || curve.back().time <= open.to) curve.push_back({open.to, loss});
    }
  }
}

}  // namespace patina::backtest
