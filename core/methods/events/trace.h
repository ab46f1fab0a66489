#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "core/base/time.h"

namespace patina {

struct Sample {
  Time time;
  double value = 0;

  bool operator==(const Sample&) const = default;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(time, value);
  }
};

// The recent past of one current. Of the readings in one clock minute it keeps the first largest,
// so its size, and the work of looking back over it, are bounded at any rate of sampling.
class Trace {
 public:
  // Holds at least the last `span`, and at most an eighth more: forgetting is done in batches.
  void add(Sample sample, Duration span) {
    if (!samples_.empty() && in_one_minute(samples_.back().time, sample.time)) {
      if (sample.value > samples_.back().value) samples_.back() = sample;
      return;
    }
    samples_.push_back(sample);
    if (sample.time - samples_.front().time > span + span / 8) forget_before(sample.time - span);
  }

  void clear() { samples_ = {}; }
  std::span<const Sample> samples() const { return samples_; }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(samples_);
  }

 private:
  static bool in_one_minute(Time earlier, Time later) {
    return later - earlier < kMinute && std::chrono::floor<std::chrono::minutes>(later) <= earlier;
  }

  void forget_before(Time time) {
    samples_.erase(samples_.begin(), std::ranges::lower_bound(samples_, time, {}, &Sample::time));
  }

  std::vector<Sample> samples_;
};

// The samples in (from, to].
inline std::span<const Sample> between(std::span<const Sample> samples, Time from, Time to) {
  return {std::ranges::upper_bound(samples, from, {}, &Sample::time),
          std::ranges::upper_bound(samples, to, {}, &Sample::time)};
}

}  // namespace patina
