#pragma once

#include <map>
#include <string>
#include <utility>

#include "core/backtest/loss_trials.h"
#include "core/domain/reconciler.h"
#include "core/engine/observer.h"
#include "core/engine/setup.h"

namespace patina::backtest {

// Gathers each panel's charge from a platform's inputs, in the slices that the daemon would see.
// Times are in days since the Unix epoch.
class LossRecorder {
 public:
  // The setup must outlive it.
  LossRecorder(const Setup& setup, std::string platform)
      : setup_(&setup), platform_(std::move(platform)) {}

  void add(const Input& input);  // In time order. Only readings, rulings and summaries count.
  std::map<std::string, LossRecord> finish();

 private:
  void take(const Input& input);
  void keep(const Observation& observation);
  double factor_of(const std::string& panel) const;

  const Setup* setup_;
  std::string platform_;
  Reconciler reconciler_;
  Observer observer_;
  std::map<std::string, LossRecord> records_;
  std::map<std::string, double> closed_;  // The loss in each panel's finished slices.
};

}  // namespace patina::backtest
