#include "core/methods/wlcusum/wlcusum.h"

#include <algorithm>
#include <cmath>

#include "core/methods/numerics/statistics.h"

namespace patina {
namespace {

constexpr std::size_t kBaselineTails = 8;

}  // namespace

double threshold_of(const WlcusumOptions& options) {
  return options.threshold.value_or(std::log(options.tails_per_false_alarm));
}

std::optional<double> Wlcusum::baseline_tau_h() const {
  if (baseline_.size() < kBaselineTails) return std::nullopt;
  return std::exp(mean(baseline_));
}

void Wlcusum::overrule(Time time) {
  statistic_ = 0;
  quiet_at_ = time;
  detected_at_.reset();
  onset_at_.reset();
}

void Wlcusum::add(const WlcusumOptions& options, Time time, double tau_h) {
  ++tails_;
  tau_h_ = tau_h;
  if (baseline_.size() < kBaselineTails) {
    baseline_.push_back(std::log(tau_h));
    quiet_at_ = time;
    return;
  }
  const double sd = std::sqrt((variance(baseline_) + options.tail_sd * options.tail_sd) / 2);
  const double z = (std::log(tau_h) - mean(baseline_)) / sd;
  const double rise = recent_.empty() ? 1 : std::max(1.0, mean(recent_));
  statistic_ = std::max(0.0, statistic_ + rise * (z - rise / 2));
  recent_.push_back(z);
  if (std::ssize(recent_) > options.window) recent_.erase(recent_.begin());
  if (statistic_ == 0) quiet_at_ = time;
  if (!detected_at_ && statistic_ > threshold_of(options)) {
    detected_at_ = time;
    onset_at_ = quiet_at_;
  }
}

}  // namespace patina
