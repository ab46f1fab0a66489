#include "core/formats/sparkplug/hold.h"

#include <algorithm>
#include <utility>

namespace patina::sparkplug {
namespace {

// The engine joins readings with straight lines, so a step is blurred by at most about this much.
constexpr Duration kUsualInterval = 5 * kMinute;
// Reports that are closer than this belong to one scan of the device.
constexpr Duration kWithinScan = kSecond;
// A busy device's unchanged values are repeated at most this often, to spare the disk.
constexpr Duration kShortestInterval = kMinute;
// A longer silence, or a time this far ahead of the arrival, is more likely a clock that jumped.
constexpr Duration kLongestSilence = 7 * kDay;
constexpr Duration kFurthestAhead = kDay;
// One small message can vouch for days of many devices. Those that do not fit wait for the next.
constexpr std::size_t kMostSamples = 20'000;

}  // namespace

Hold::Hold(Time born, const Changes& values) : through_(born), scanned_at_(born), just_born_(true) {
  apply(values);
}

void Hold::change(Time time, const Changes& changes, const Context& context) {
  if (through_ && time > *through_) {
    learn_scan(time);
    learn_if_polled(changes);
    repeat_before(time, context);
    if (time - repeated_at_ >= kShortestInterval) {
      Values unchanged = values_;
      std::erase_if(unchanged, [&changes](const auto& one) { return changes.contains(one.first); });
      repeat(time, std::move(unchanged), context);
    }
    through_ = time;
  } else if (!through_ || *through_ - time > kLongestSilence ||
             (time < *through_ &&
              (just_born_ || context.arrival.value_or(*through_) < *through_))) {
    // The device's clock has been set back, or is not the one that dated its birth.
    through_ = repeated_at_ = scanned_at_ = time;
  }
  lag_ = std::max(context.node_time - time, Duration(0));
  just_born_ = false;
  apply(changes);
}

void Hold::extend(const Context& context) {
  const Time time = context.node_time - lag_;
  // Until its interval is known, the device may only be waiting for its next scan.
  if (through_ && (scan_ || time - scanned_at_ > kLongestScan)) repeat_before(time, context);
}

void Hold::skip(Duration span) {
  if (through_ && is_holding()) *through_ += span / interval() * interval();
}

void Hold::learn_scan(Time time) {
  const Duration step = time - scanned_at_;
  // A birth can come at any moment between two scans.
  if (step < (just_born_ ? kUsualInterval : kWithinScan)) {
    if (just_born_) scanned_at_ = time;
    return;
  }
  scan_ = std::min(step, scan_.value_or(step));
  scanned_at_ = time;
}

void Hold::learn_if_polled(const Changes& changes) {
  for (const auto& [metric, value] : values_) {
    const auto reported = changes.find(metric);
    if (reported == changes.end()) {
      polled_ = false;
      return;
    }
    polled_ |= reported->second == value;
  }
}

// Repeating at the device's own interval gives back the very log that it read.
Duration Hold::interval() const {
  return scan_ >= kUsualInterval && scan_ <= kLongestScan ? *scan_ : kUsualInterval;
}

void Hold::repeat_before(Time time, const Context& context) {
  const bool jumped =
      time - *through_ > kLongestSilence || time - context.arrival.value_or(time) > kFurthestAhead;
  // Between two scans, a polled device's silence does not mean that nothing changed.
  const bool between_scans = polled_ && time - *through_ <= kLongestScan;
  if (jumped || between_scans || !is_holding()) return;
  // The margin leaves room for a scan that comes a little late.
  const Duration step = interval();
  while (*through_ + step + step / 2 <= time && context.samples.size() < kMostSamples) {
    *through_ += step;
    repeat(*through_, values_, context);
  }
}

void Hold::repeat(Time time, Values values, const Context& context) {
  if (values.empty()) return;
  repeated_at_ = time;
  context.samples.push_back({context.device, time, std::move(values), true});
}

void Hold::apply(const Changes& changes) {
  for (const auto& [metric, value] : changes) {
    if (value) {
      values_[metric] = *value;
    } else {
      values_.erase(metric);
    }
  }
}

}  // namespace patina::sparkplug
