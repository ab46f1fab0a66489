#include "core/formats/sparkplug/node.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include <fmt/core.h>

namespace patina::sparkplug {
namespace {

using Type = Topic::Type;

// A rebirth makes a node send everything again, to every application that listens.
constexpr Duration kBetweenRebirthRequests = 10 * kMinute;

std::optional<std::uint64_t> bd_seq_of(const Incoming& message) {
  const Metric* metric = message.payload ? message.payload->find(kBdSeqMetric) : nullptr;
  const auto* bits = metric != nullptr ? std::get_if<std::uint64_t>(&metric->value) : nullptr;
  return bits != nullptr ? std::optional(*bits) : std::nullopt;
}

// The numbers wrap at 256, so the next 127 count as later.
bool is_later(std::uint64_t bd_seq, std::uint64_t than) {
  return static_cast<std::int8_t>(bd_seq - than) > 0;
}

std::optional<Time> node_time_of(const Incoming& message) {
  std::optional<Time> newest;
  if (message.payload->time) return message.payload->time;
  for (const Metric& metric : message.payload->metrics) newest = std::max(newest, metric.time);
  return newest ? newest : message.arrival;
}

}  // namespace

Outcome Node::receive(const Incoming& message) {
  Outcome outcome;
  const bool needs_birth = follow(message, outcome);
  if (needs_birth && message.may_ask_for_rebirth && message.arrival &&
      (!asked_at_ || std::chrono::abs(*message.arrival - *asked_at_) >= kBetweenRebirthRequests)) {
    asked_at_ = message.arrival;
    outcome.asks_for_rebirth = true;
  }
  return outcome;
}

bool Node::is_used() const {
  return std::ranges::any_of(devices, [](const auto& one) { return one.second.is_used(); });
}

bool Node::follow(const Incoming& message, Outcome& outcome) {
  const Topic& topic = message.topic;
  const auto device = devices.find(topic.device);
  // A retained message is old. A retained birth is still better than none, for its aliases.
  if (message.retained) {
    if (topic.type != Type::birth || !message.payload || device != devices.end()) return false;
    take_metrics(message, outcome);
    if (devices.contains(topic.device)) devices[topic.device].hold().stop();
    return false;
  }

  skip_time_not_listening(message, outcome);
  if (topic.device.empty() && topic.type == Type::death) {
    take_node_death(message, outcome);
    return false;
  }
  bool needs_birth = false;
  if (topic.device.empty() && topic.type == Type::birth) {
    take_node_birth(message, outcome);
  } else {
    needs_birth = check_sequence(message, outcome);
  }
  if (!topic.device.empty() && topic.type != Type::data && device != devices.end()) {
    extend_holds(message, outcome);
    topic.type == Type::death ? device->second.die() : device->second.forget_birth();
    outcome.changed.insert(topic.device);
  }
  if (!message.payload) return false;
  if (topic.type != Type::death) needs_birth |= take_metrics(message, outcome);
  extend_holds(message, outcome);
  return needs_birth;
}

// The node's clock may differ from ours, so the time is counted on from its last message.
void Node::skip_time_not_listening(const Incoming& message, Outcome& outcome) {
  if (heard_at_ && heard_at_ < message.listening_since &&
      message.listening_since <= message.arrival) {
    const Duration span = *message.listening_since - *heard_at_;
    change_devices(outcome, [span](Device& device) { device.hold().skip(span); });
    may_have_missed_birth_ = true;
  }
  heard_at_ = message.arrival;
}

bool Node::check_sequence(const Incoming& message, Outcome& outcome) {
  // Encoders for protobuf 3 leave a zero out, and a broker may deliver a message twice.
  const auto last = seq_;
  const auto next = static_cast<std::uint8_t>(last.value_or(0) + 1);
  if (message.payload && message.payload->seq) {
    seq_ = message.payload->seq;
  } else if (last) {
    seq_ = next;
  }
  if (message.payload && (!last || seq_ == next || seq_ == last)) return false;

  change_devices(outcome, [](Device& device) { device.hold().stop(); });
  may_have_missed_birth_ = true;
  if (!message.payload || !is_used()) return false;
  outcome.rejects.push_back(
      {.field = "seq",
       .cause = fmt::format("{} follows {}, so messages were lost; each value is unknown until it "
                            "is reported again",
                            *seq_, *last)});
  return true;
}

void Node::take_node_birth(const Incoming& message, Outcome& outcome) {
  const auto bd_seq = bd_seq_of(message);
  // A rebirth within one connection shows that the node was alive until now.
  if (bd_seq && bd_seq == bd_seq_ && !may_have_missed_birth_) extend_holds(message, outcome);
  change_devices(outcome, &Device::forget_birth);
  bd_seq_ = bd_seq;
  seq_ = message.payload ? message.payload->seq.value_or(0) : 0;
  may_have_missed_birth_ = false;
}

// The broker sends a connection's will when it gives up on it, which can be after the next birth.
// The will was written on connecting, so its time says nothing, and no value is held up to it.
void Node::take_node_death(const Incoming& message, Outcome& outcome) {
  const auto bd_seq = bd_seq_of(message);
  const bool is_stale = bd_seq && bd_seq_ && bd_seq != bd_seq_ &&
                        !(may_have_missed_birth_ && is_later(*bd_seq, *bd_seq_));
  if (is_stale) return;
  change_devices(outcome, &Device::die);
  bd_seq_.reset();
  seq_.reset();
}

bool Node::take_metrics(const Incoming& message, Outcome& outcome) {
  const std::string& name = message.topic.device;
  Device* device = message.wanted.empty() ? nullptr : find_or_add(name, outcome);
  if (device == nullptr) return false;
  // With no time at all, the samples will be rejected, and nothing can be held from them.
  const Hold::Context context{name, node_time_of(message).value_or(kEarliestTime), message.arrival,
                              outcome.samples};
  Device::Findings findings = message.topic.type == Type::birth
                                  ? device->take_birth(*message.payload, message.wanted, context)
                                  : device->take_data(*message.payload, message.wanted, context);
  std::ranges::move(findings.rejects, std::back_inserter(outcome.rejects));
  outcome.changed.insert(name);
  return findings.needs_birth;
}

// A message in sequence shows that none of the node's other values has changed. One that brings
// history says nothing of the present.
void Node::extend_holds(const Incoming& message, Outcome& outcome) {
  if (!message.payload || std::ranges::any_of(message.payload->metrics, &Metric::historical))
    return;
  const auto time = node_time_of(message);
  if (!time) return;
  for (auto& [name, device] : devices) {
    const std::size_t before = outcome.samples.size();
    device.hold().extend({name, *time, message.arrival, outcome.samples});
    if (outcome.samples.size() > before) outcome.changed.insert(name);
  }
}

void Node::change_devices(Outcome& outcome, const std::function<void(Device&)>& change) {
  for (auto& [name, device] : devices) {
    change(device);
    outcome.changed.insert(name);
  }
}

Device* Node::find_or_add(const std::string& name, Outcome& outcome) {
  if (devices.size() >= kMostDevices && !devices.contains(name)) {
    const auto idle = std::ranges::find_if(
        devices, [](const auto& one) { return !one.second.is_used() || !one.second.has_birth(); });
    if (idle == devices.end()) {
      outcome.rejects.push_back(
          {.reason = Reject::Reason::over_limit,
           .cause = fmt::format("the edge node already has {} devices", kMostDevices)});
      return nullptr;
    }
    outcome.changed.insert(idle->first);
    devices.erase(idle);
  }
  return &devices[name];
}

}  // namespace patina::sparkplug
