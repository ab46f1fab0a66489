#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/formats/sparkplug/device.h"
#include "core/formats/sparkplug/topic.h"

namespace patina::sparkplug {

// A message of an edge node, and what the receiver knows about it.
struct Incoming {
  Topic topic;
  std::optional<Payload> payload;  // It is empty if it could not be decoded.
  Wanted wanted;                   // Of the topic's device.
  std::optional<Time> arrival;
  std::optional<Time> listening_since;
  bool retained = false;
  bool may_ask_for_rebirth = false;
};

// What a message has yielded.
struct Outcome {
  std::vector<Sample> samples;
  std::vector<Reject> rejects;    // They lack the topic and the excerpt.
  std::set<std::string> changed;  // The devices whose state is new, or gone.
  bool asks_for_rebirth = false;
};

// Follows the session of one edge node: its births and deaths, and the sequence of its messages.
class Node {
 public:
  static constexpr std::size_t kMostDevices = 5000;

  Outcome receive(const Incoming& message);

  bool is_used() const;  // Some device has had a metric that a source wants.
  std::optional<Time> heard_at() const { return heard_at_; }

  std::map<std::string, Device> devices;  // The node's own metrics are under the empty name.

  // The devices are stored one by one, since a message seldom changes more than one.
  template <class Archive>
  void serialize(Archive& archive) {
    archive(bd_seq_, seq_, may_have_missed_birth_, heard_at_, asked_at_);
  }

 private:
  // Each of these three says whether a birth is needed to make sense of the node again.
  bool follow(const Incoming& message, Outcome& outcome);
  bool check_sequence(const Incoming& message, Outcome& outcome);
  bool take_metrics(const Incoming& message, Outcome& outcome);

  void take_node_birth(const Incoming& message, Outcome& outcome);
  void take_node_death(const Incoming& message, Outcome& outcome);
  void skip_time_not_listening(const Incoming& message, Outcome& outcome);
  void extend_holds(const Incoming& message, Outcome& outcome);
  void change_devices(Outcome& outcome, const std::function<void(Device&)>& change);
  Device* find_or_add(const std::string& name, Outcome& outcome);

  std::optional<std::uint64_t> bd_seq_;
  std::optional<std::uint8_t> seq_;
  bool may_have_missed_birth_ = true;
  std::optional<Time> heard_at_;
  std::optional<Time> asked_at_;  // For a rebirth.
};

}  // namespace patina::sparkplug
