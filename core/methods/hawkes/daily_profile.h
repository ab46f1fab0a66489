#pragma once

#include <array>
#include <cstddef>

namespace patina::hawkes {

// How the background rate varies with the time of day: a step function whose mean is one.
// Time zero is a midnight.
class DailyProfile {
 public:
  static constexpr std::size_t kBins = 48;
  using Bins = std::array<double, kBins>;

  DailyProfile();  // Constant.
  // The weights, of any scale, must not be negative or all zero.
  explicit DailyProfile(const Bins& weights, double day_length = 1);

  double at(double time) const;
  double integral(double from, double to) const;
  double peak() const;
  const Bins& weights() const { return weights_; }

 private:
  double integral_from_zero(double time) const;

  Bins weights_{};
  Bins before_{};  // The integral from midnight to each bin, in days.
  double day_length_ = 1;
};

// A circular kernel density estimate of the time of day, built an event at a time.
class DailyDensity {
 public:
  void add(double day);
  // `prior` counts as much as `prior_events` events, so no time of day is ever impossible.
  DailyProfile profile(const DailyProfile& prior, double prior_events, double day_length = 1) const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(bins_);
  }

 private:
  DailyProfile::Bins bins_{};
};

}  // namespace patina::hawkes
