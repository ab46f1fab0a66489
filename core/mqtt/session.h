#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "core/base/error.h"
#include "core/mqtt/settings.h"

namespace patina::mqtt {

// The connection could not be made, or is of no further use.
class ConnectionError : public Error {
 public:
  using Error::Error;
};

// The broker left a request unanswered for longer than answer_timeout().
class TimeoutError : public ConnectionError {
 public:
  using ConnectionError::ConnectionError;
};

// The broker ended the connection because another client connected with the same id.
class TakeoverError : public ConnectionError {
 public:
  using ConnectionError::ConnectionError;
};

// The broker refused one request. The connection goes on.
class RefusalError : public Error {
 public:
  using Error::Error;
};

struct Publication {
  std::string topic;
  std::string payload;
  bool retained = false;
};

// What the broker said when it accepted the connection. MQTT 3.1.1 tells only the first.
struct BrokerTerms {
  bool session_present = false;
  std::optional<Duration> session_expiry;  // Set if it will not keep the session for ever.
  std::optional<Duration> keep_alive;      // Set if it demands a shorter one than mqtt.keep_alive.
  std::optional<std::size_t> max_packet_bytes;
  bool retains = true;
  bool has_qos_1 = true;
};

// One connection to a broker, and all that there is of Paho. It keeps to the broker's terms, and
// within them uses the QoS asked for. It does not reconnect: after a ConnectionError, make a new
// one. One thread at a time may use it.
//
// No wait is endless. Each ends with a TimeoutError after answer_timeout(), not counting the time
// spent in on_message, because the answer may be queued behind the messages that are being handled.
class Session {
 public:
  struct Options {
    Settings settings;
    bool persistent = false;  // The broker keeps subscriptions and messages while we are away.
    std::optional<Publication> will;
    // These two run on Paho's thread. A message is acknowledged when on_message returns, whatever
    // it did, and until then every call here blocks, in every session of the process.
    std::function<void(std::string_view topic, std::string_view payload, bool retained)> on_message;
    std::function<void()> on_lost;
    // Is told of each publication, in their order, from within publish(), poll() or flush().
    // `refusal` is a sentence, or empty if the broker took it. Without this, a refusal is thrown.
    std::function<void(const std::string& refusal)> on_answer;
    std::function<bool()> give_up;  // Asked during each long wait.
  };

  explicit Session(const Options& options);  // Connects.
  ~Session();                                // Disconnects, so that the will is not sent.

  const BrokerTerms& terms() const;

  // Returns the QoS that the broker granted.
  int subscribe(const std::string& filter, int qos = 1);
  void unsubscribe(const std::string& filter);  // There need be no such subscription.

  // Waits only while too many publications are unanswered. At QoS 0, one counts as answered once it
  // has been written.
  void publish(const Publication& publication, int qos = 1);
  // Takes the answers that have come, without waiting. Throws if the connection has failed.
  void poll();
  void flush();  // Waits for every answer.

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace patina::mqtt
