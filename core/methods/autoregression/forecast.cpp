#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/base/units.h"
#include "core/methods/autoregression/autoregression.h"
#include "core/methods/numerics/window.h"

namespace patina {
namespace {

// The series, continued by the model past the steps that are known.
class Continuation {
 public:
  Continuation(const Autoregression& model, const SteppedSeries& series, std::size_t known)
      : model_(model),
        series_(series),
        known_(known),
        period_(series.current_ua.size()),
        row_(1 + model.coefficients.size()) {
    const auto day = static_cast<std::size_t>(std::lround(24 / series.step_h));
    if (day > 0 && period_ > day) period_ -= period_ % day;  // Starting over keeps the time of day.
  }

  double next_current() {
    const std::size_t at = step_ < series_.current_ua.size() ? step_ : step_ % period_;
    std::shift_right(row_.begin(), row_.end(), 4);
    for (std::size_t i = 0; i < 3; ++i) row_[1 + i] = series_.environment.at(i)[at];
    row_[0] = step_ < known_ ? series_.current_ua[at]
                             : std::transform_reduce(row_.begin() + 1, row_.end(),
                                                     model_.coefficients.begin(), model_.intercept);
    ++step_;
    return row_[0];
  }

 private:
  const Autoregression& model_;
  const SteppedSeries& series_;
  std::size_t known_;
  std::size_t period_;
  std::size_t step_ = 0;
  std::vector<double> row_;  // The current and the environment, newest first.
};

}  // namespace

std::vector<double> hours_to_charge(const Autoregression& model, const SteppedSeries& series,
                                    double known_h, std::span<const double> levels_c,
                                    double horizon_h) {
  std::vector<double> hours(levels_c.size(), kNever);
  if (!model.usable || series.current_ua.empty() || levels_c.empty()) return hours;

  const auto known = static_cast<std::size_t>(std::max(known_h, 0.0) / series.step_h);
  Continuation continuation(model, series, std::min(known, series.current_ua.size()));
  const double highest = std::ranges::max(levels_c);
  double charge = 0;
  for (double hour = 0; hour < horizon_h && charge <= highest; hour += series.step_h) {
    const double current = continuation.next_current();
    if (!std::isfinite(current)) break;  // An unstable model.
    const double gain = std::max(current, 0.0) * series.step_h * kCoulombsPerMicroampHour;
    for (std::size_t i = 0; i < hours.size(); ++i) {
      if (hours[i] != kNever || charge + gain < levels_c[i]) continue;
      const double share = gain > 0 ? (levels_c[i] - charge) / gain : 0;
      hours[i] = std::max(known_h, hour + share * series.step_h);
    }
    charge += gain;
  }
  return hours;
}

}  // namespace patina
