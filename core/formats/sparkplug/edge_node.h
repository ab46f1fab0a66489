#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include "core/formats/sparkplug/platform_metrics.h"
#include "core/formats/sparkplug/topic.h"

namespace patina::sparkplug {

struct Outgoing {
  std::string topic;
  std::string payload;
};

// What a gateway publishes as an edge node, during one connection. Messages are numbered as they
// are made, so each must be published, and in that order.
class EdgeNode {
 public:
  EdgeNode(std::string group, std::string node, std::uint8_t bd_seq);

  std::string command_topic() const { return topic(Topic::Type::command, ""); }
  Outgoing death() const;  // It is also the connection's will.

  // It comes first, and again on request. Every device is then born anew by its next update.
  Outgoing birth(NamedValues metrics, Time now);
  // Gives what has changed, if anything has. A device is born again if it gains a metric or loses a
  // whole folder, since only a birth can say so. A single field that has gone becomes null.
  std::optional<Outgoing> update(const std::string& device, NamedValues metrics, Time now);
  std::optional<Outgoing> remove(const std::string& device, Time now);

 private:
  std::string topic(Topic::Type type, const std::string& device) const;
  Outgoing next(Topic::Type type, const std::string& device, const NamedValues& metrics, Time now);

  const std::string group_;
  const std::string node_;
  const std::uint8_t bd_seq_;
  std::uint8_t seq_ = 0;
  std::map<std::string, NamedValues> published_;  // By device.
};

}  // namespace patina::sparkplug
