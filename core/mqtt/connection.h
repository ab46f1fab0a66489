#pragma once

#include <atomic>
#include <cstddef>
#include <functional>
#include <string>
#include <string_view>

#include "core/mqtt/handshake.h"
#include "core/mqtt/idle_clock.h"

namespace patina::mqtt {

// One Paho client, from its CONNECT to its end. It turns Paho's failures into Patina's errors, and
// gives every wait a deadline.
class Connection {
 public:
  using Instant = IdleClock::Steady::time_point;

  // Paho throws if it is given more publications than `most_unsent` to hold.
  Connection(Session::Options options, const BrokerTerms& known_terms, int most_unsent);
  ~Connection();

  // Returns false if the broker's terms can only be met by connecting again. Paho can change
  // neither the will nor the keep-alive of a connection.
  bool connect();

  const Session::Options& options() const { return options_; }
  const BrokerTerms& terms() const { return terms_; }
  paho::async_client& client() { return client_; }
  Instant now() const { return clock_.now(); }

  paho::delivery_token_ptr send(const Publication& publication, int qos);
  // Waits for the answer to a request that has been the oldest since `since`.
  void await(paho::token& token, Instant since);
  // Runs a request. Returns the broker's refusal, which is empty if there was none.
  std::string attempt(std::string_view what, std::string_view topic,
                      const std::function<void()>& request);
  std::string refusal(std::string_view what, std::string_view topic, std::string_view why) const;

  void require_connected() const;
  void require_in_time(Instant since);

 private:
  const std::string& broker() const { return options_.settings.broker; }
  void note_lost();
  [[noreturn]] void throw_lost() const;

  const Session::Options options_;
  BrokerTerms terms_;
  IdleClock clock_;
  std::atomic<bool> lost_ = false;
  std::atomic<int> disconnect_reason_ = 0;
  bool timed_out_ = false;
  paho::async_client client_;  // Last, because its callbacks use the other members.
};

}  // namespace patina::mqtt
