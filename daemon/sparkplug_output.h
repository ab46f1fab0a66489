#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <thread>

#include "core/mqtt/session.h"
#include "core/store/store.h"
#include "daemon/pacer.h"
#include "daemon/shared_state.h"
#include "daemon/work_queue.h"

namespace patina {

namespace sparkplug {
class EdgeNode;
}

// The thread that publishes the gateway as a Sparkplug edge node. It has a connection of its own,
// because Sparkplug needs the connection's one will, and a session that the broker does not keep.
class SparkplugOutput {
 public:
  SparkplugOutput(store::Store& store, SharedState& shared, const std::string& gateway_id);
  ~SparkplugOutput();  // Publishes the node's death, if it can do so soon.

  void note_view(const std::string& platform) { queue_.add_platform(platform); }

 private:
  using Steady = std::chrono::steady_clock;

  Duration note_failure(const std::exception& error);
  void serve();
  mqtt::Session::Options session_options(const sparkplug::EdgeNode& node);
  void advance_bd_seq();
  void publish_birth(mqtt::Session& session, sparkplug::EdgeNode& node);
  void publish_platform(mqtt::Session& session, sparkplug::EdgeNode& node,
                        const std::string& platform);

  store::Store& store_;
  SharedState& shared_;
  const std::string node_id_;
  const std::string client_id_;

  WorkQueue queue_;
  Pacer pacer_{Duration(0)};
  std::atomic<bool> birth_due_ = false;
  std::uint8_t bd_seq_;  // Of the next connection.
  std::optional<Steady::time_point> connected_at_;
  Steady::time_point born_at_;
  Duration pause_{};
  std::thread thread_;
};

}  // namespace patina
