#include "core/methods/wlcusum/wlcusum.h"

#include <algorithm>
#include <cmath>

#include "core/methods/numerics/statistics.h"
#include "core/methods/wlcusum/baseline.h"
#include "core/methods/wlcusum/keep_last.h"

namespace patina {
namespace {

constexpr std::size_t kFewestSoundTails = 5;
// The baseline holds about two months of daily tails, so that it follows the seasons.
constexpr std::size_t kMostSoundTails = 64;
// No one tail gives more than this share of the threshold, so a declaration takes three.
constexpr double kLargestStep = 0.45;

}  // namespace

// A CUSUM of log-likelihood ratios runs for at least exp(b) steps, on average, before it passes b
// by chance (Lorden). That still holds with the rise estimated, as long as it is from earlier
// tails.
double threshold_of(const WlcusumOptions& options) {
  return options.threshold.value_or(std::log(options.tails_per_false_alarm));
}

// W ← max(0, W + log f(x - δ) / f(x)), with x = log τ and δ the window's mean rise. The paper takes
// f to be N(0, 1) on τ itself and has the newest tail in the window: every sound panel then fails.
std::optional<Evidence> Wlcusum::add(const WlcusumOptions& options, Time time, double tau_h) {
  if (!std::isfinite(tau_h) || tau_h <= 0) return std::nullopt;
  tau_h_ = tau_h;
  const double log_tau = std::log(tau_h);
  const double threshold = threshold_of(options);

  double step = 0;
  if (sound_.size() >= kFewestSoundTails) {
    const Baseline baseline = estimate_baseline(sound_, suspect_, options);
    const double rise = std::max(mean(recent_) - baseline.centre, std::log(options.min_rise));
    step = std::min(baseline.evidence(log_tau, rise), kLargestStep * threshold);
    baseline_tau_h_ = std::exp(baseline.centre);
  } else {
    baseline_until_ = time;
  }
  cusum_.add(time, step, threshold);

  suspect_.push_back(log_tau);
  recent_.push_back(log_tau);
  keep_last(suspect_, kMostSoundTails);
  keep_last(recent_, static_cast<std::size_t>(options.window));
  if (cusum_.quiet()) accept_suspects();
  return Evidence{time, step, baseline_until_};
}

void Wlcusum::overrule(Time time) {
  if (cusum_.detected_at()) sound_.clear();
  accept_suspects();
  if (sound_.size() < kFewestSoundTails) baseline_tau_h_.reset();
  cusum_.restart(time);
}

void Wlcusum::accept_suspects() {
  sound_.insert(sound_.end(), suspect_.begin(), suspect_.end());
  keep_last(sound_, kMostSoundTails);
  suspect_.clear();
}

}  // namespace patina
