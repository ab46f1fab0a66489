#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "core/formats/payloads/collector.h"
#include "core/formats/sparkplug/host.h"

namespace patina::payloads {

// What must be subscribed to for a source of any format.
std::string filter_of(const Source& source);

// Turns the messages of Sparkplug edge nodes into inputs, as the sources of that format map them.
class SparkplugSources {
 public:
  // `options` must outlive it.
  explicit SparkplugSources(const DecoderOptions& options);

  // Takes up the sessions as they were stored, and gives the platforms that are dead.
  std::map<std::string, Presence> restore(const sparkplug::StatePieces& stored);
  // Gives false if the message is from no node that a source covers.
  bool decode(Collector& out);

 private:
  // A source that takes a device's metrics, and the names that it gives them.
  struct Taker {
    const Source* source;
    std::string platform;
    std::string panel;
  };

  std::vector<Taker> takers_of(sparkplug::Topic topic, const std::string& device) const;
  void add_inputs(const sparkplug::Topic& topic, const sparkplug::Sample& sample,
                  Collector& out) const;
  void add_presence(const sparkplug::Topic& topic, const std::string& device,
                    std::map<std::string, Presence>& by_platform) const;

  std::vector<std::pair<const Source*, std::string>> sources_;  // Each with its filter.
  std::size_t max_payload_bytes_;
  sparkplug::Host host_;
};

}  // namespace patina::payloads
