#include "core/methods/lifetime/remaining_life.h"

#include <algorithm>
#include <cmath>

#include "core/methods/numerics/minimize.h"

namespace patina::lifetime {
namespace {

constexpr double kNegligibleWeight = 0.005;
constexpr double kSoonest = 1e-4;  // Days; about nine seconds.

bool has_sensors(const Rule& rule, const Outlooks& outlooks) {
  return std::ranges::all_of(kClocks, [&](Clock clock) {
    return rule.exponents[clock] == 0 || outlooks[clock].observed();
  });
}

}  // namespace

RemainingLife::RemainingLife(const Model& model, std::string_view coating, Outlooks outlooks)
    : model_(&model), outlooks_(std::move(outlooks)) {
  double usable = 0;
  for (const Rule& rule : model.rules) {
    if (!has_sensors(rule, outlooks_)) {
      blind_weight_ += rule.weight;
    } else if (rule.weight > 0) {
      members_.push_back({&rule, &rule.thresholds.of(coating), rule.weight});
      usable += rule.weight;
    }
  }
  if (blind_weight_ > 0) blind_weight_ /= blind_weight_ + usable;

  const double least = kNegligibleWeight * usable;
  std::erase_if(members_, [&](const Member& member) { return member.weight < least; });
  double kept = 0;
  for (const Member& member : members_) kept += member.weight;
  for (Member& member : members_) {
    member.weight *= (1 - Model::kFallbackWeight) / kept;
    for (const Clock clock : kClocks) needed_[clock] |= member.rule->exponents[clock] != 0;
  }
  survival_so_far_ = prior_survival(0);
}

double RemainingLife::survival(double days) const {
  const double ratio = prior_survival(days) / survival_so_far_;
  return days < 0 ? std::max(ratio, 1.0) : std::min(ratio, 1.0);
}

Window RemainingLife::window(double horizon) const {
  Window window{.p_beyond_horizon = survival(horizon)};
  // Doubling brackets each quantile in turn.
  const double step = outlooks_[age].after(0).seen + 1;
  double low = 0;
  double high = std::min(step / 4, horizon);
  double at_high = survival(high);
  for (std::size_t i = 0; i < Window::kLevels.size(); ++i) {
    const double target = 1 - Window::kLevels[i];
    if (window.p_beyond_horizon > target) break;
    while (at_high > target) {
      low = high;
      high = std::min(2 * high, horizon);
      at_high = survival(high);
    }
    const auto excess = [&](double days) {
      const double difference = survival(days) - target;
      return std::abs(difference) < 1e-7 ? 0 : difference;  // Near enough: stop there.
    };
    if (low < high && excess(low) > 0) low = find_root(excess, low, high);
    window.quantiles[i] = std::max(low, kSoonest);
  }
  return window;
}

bool RemainingLife::outlived() const {
  return !members_.empty() && fallback_survival(0) > survival_so_far_ / 2;
}

double RemainingLife::prior_survival(double days, Wear::Future future) const {
  const Wear wear(model_->paces, outlooks_, days, needed_, future);
  double total = fallback_survival(days);
  for (const Member& member : members_) {
    total += member.weight * wear.survival(member.rule->exponents, *member.threshold);
  }
  return total;
}

double RemainingLife::fallback_survival(double days) const {
  const double days_old = outlooks_[age].after(days).at(0);
  return Model::kFallbackWeight * model_->fallback.survival(log_typical_days(days_old, {}));
}

}  // namespace patina::lifetime
