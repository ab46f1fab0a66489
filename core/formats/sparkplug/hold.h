#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/base/time.h"

namespace patina::sparkplug {

using Values = std::map<std::string, double>;  // As they were sent, by metric.

// The values of one device at one time.
struct Sample {
  std::string device;
  std::optional<Time> time;  // It is empty if the message gave none.
  Values values;
  bool held = false;  // They were reported earlier, and are known not to have changed.
};

// Repeats the values of a device that reports by exception, so that they read like a regular log.
//
// It never runs on a timer. Values are repeated only up to the time of a later message of their
// node, because only that shows that they did not change. The caller stops it if one may be lost.
class Hold {
 public:
  // A device that is read this seldom, or more often, is repeated at its own interval.
  static constexpr Duration kLongestScan = 90 * kMinute;

  // Where a call puts its samples, and what the message that caused it says of the time.
  struct Context {
    const std::string& device;
    Time node_time;
    std::optional<Time> arrival;
    std::vector<Sample>& samples;
  };
  using Changes = std::map<std::string, std::optional<double>>;  // Empty where a value is gone.

  Hold() = default;
  Hold(Time born, const Changes& values);

  // Takes the values that were reported for one time, and repeats the others up to it.
  void change(Time time, const Changes& changes, const Context& context);
  void extend(const Context& context);  // Nothing has changed until the node's time.
  void skip(Duration span);             // Nothing is repeated for so long after the last sample.
  void stop() { values_.clear(); }
  template <class Test>
  void stop_if(const Test& of_metric) {
    std::erase_if(values_, [&of_metric](const auto& one) { return of_metric(one.first); });
  }

  bool is_holding() const { return !values_.empty(); }
  std::optional<Time> newest() const { return through_; }

  template <class Archive>
  void serialize(Archive& archive) {
    archive(values_, through_, repeated_at_, scanned_at_, scan_, lag_, just_born_, polled_);
  }

 private:
  void learn_scan(Time time);
  void learn_if_polled(const Changes& changes);
  Duration interval() const;
  void repeat_before(Time time, const Context& context);
  void repeat(Time time, Values values, const Context& context);
  void apply(const Changes& changes);

  Values values_;
  std::optional<Time> through_;  // No earlier time will be repeated.
  Time repeated_at_;
  Time scanned_at_;
  std::optional<Duration> scan_;  // The shortest time between two reports since the birth.
  Duration lag_{};                // Of the metrics' own times behind their payload's.
  bool just_born_ = false;
  bool polled_ = false;  // Each report brings every value, changed or not.
};

}  // namespace patina::sparkplug
