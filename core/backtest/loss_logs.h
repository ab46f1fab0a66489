#pragma once

#include <map>
#include <string>

#include "core/backtest/loss_trials.h"
#include "core/domain/reconciler.h"
#include "core/engine/observer.h"

namespace patina::backtest {

// Gathers each panel's charge from a platform's inputs, in the slices that the daemon would see.
// Times are in days since the Unix epoch.
class LossRecorder {
 public:
  LossRecorder(const ExtractionSettings& settings, Duration max_gap, double loss_per_coulomb)
      : settings_(settings), max_gap_(max_gap), loss_per_coulomb_(loss_per_coulomb) {}

  void set_factor(const std::string& panel, double loss_per_coulomb) {
    factors_[panel] = loss_per_coulomb;
  }
  void add(const Input& input);  // In time order. Only readings, rulings and summaries count.
  std::map<std::string, LossRecord> finish();

 private:
  void take(const Input& input);
  void keep(const Observation& observation);
  double factor_of(const std::string& panel) const;

  ExtractionSettings settings_;
  Duration max_gap_;
  double loss_per_coulomb_;
  std::map<std::string, double> factors_;  // Of the panels that have their own.
  Reconciler reconciler_;
  Observer observer_;
  std::map<std::string, LossRecord> records_;
  std::map<std::string, double> closed_;  // The loss in each panel's finished slices.
};

}  // namespace patina::backtest
