#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <string>

#include "core/mqtt/session.h"
#include "daemon/retry_list.h"

namespace patina {

// Hands publications to the broker, and follows each until it is answered. It outlives the
// connections. A topic that the broker refuses is held back and retried, while the others go on.
//
// Little is kept for a held topic: its newest retained message, its newest receipts, or its oldest
// event. The other events stay in the outbox. Only the broker connection's thread may use it.
class Sender {
 public:
  explicit Sender(SharedState& shared) : retries_(shared) {}

  // `event_id` is the message's place in the outbox, if it is an event.
  void send(mqtt::Session& session, mqtt::Publication publication,
            std::optional<std::int64_t> event_id = {});
  // Sends it at QoS 0, as Sparkplug demands of a command.
  void send_command(mqtt::Session& session, mqtt::Publication publication);
  // Sends it even if its topic is held, and waits for every answer.
  void send_last(mqtt::Session& session, mqtt::Publication publication);
  // Tries one held topic, if one is due. Nothing else may be unanswered. Returns true if events
  // that were held can now be sent.
  bool retry_one(mqtt::Session& session);

  void note_answer(const std::string& refusal);  // For the session to call.
  void note_connection_failure(const std::string& cause);
  void note_broker_away() { waiting_since_ = kNotWaiting; }

  // Counts of the messages handed to sessions, and of those that are no longer awaited.
  std::uint64_t sent() const { return settled_ + unanswered_.size(); }
  std::uint64_t settled() const { return settled_; }
  // Whether a settled event failed to reach the broker. Each event may be asked about once.
  bool take_undelivered(std::int64_t event_id) { return undelivered_.erase(event_id) > 0; }
  void forget_undelivered() { undelivered_.clear(); }

  RetryList& retries() { return retries_; }
  // The delay is how long output has waited with no answer from the broker. Any thread may ask.
  Duration delay() const;

 private:
  using Steady = std::chrono::steady_clock;
  static constexpr Steady::time_point kNotWaiting = Steady::time_point::max();

  struct Message {
    mqtt::Publication publication;
    std::optional<std::int64_t> event_id;
    std::uint64_t sequence = 0;
    int qos = 1;
  };

  void transmit(mqtt::Session& session, const Message& message);
  Message settle_oldest();
  void hold(Message message);

  RetryList retries_;
  std::deque<Message> unanswered_;
  std::map<std::string, std::deque<Message>> held_;  // By topic, oldest first.
  std::optional<std::string> retrying_;              // The topic that has the connection to itself.
  std::set<std::int64_t> undelivered_;
  std::uint64_t next_sequence_ = 0;
  std::uint64_t settled_ = 0;
  std::atomic<Steady::time_point> waiting_since_ = kNotWaiting;
};

}  // namespace patina
