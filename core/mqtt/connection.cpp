#include "core/mqtt/connection.h"

#include <utility>

#include "core/base/text.h"
#include "core/mqtt/proxy.h"
#include "core/mqtt/reason_codes.h"

namespace patina::mqtt {
namespace {

// How often a wait looks for a lost connection or a passed deadline.
constexpr Duration kLookEvery(50);
constexpr Duration kDisconnectTimeout = 2 * kSecond;

}  // namespace

Connection::Connection(Session::Options options, const BrokerTerms& known_terms, int most_unsent)
    : options_(std::move(options)),
      terms_(known_terms),
      client_(paho_uri(options_.settings), options_.settings.client_id,
              paho::create_options(protocol_of(options_.settings), most_unsent)) {
  client_.set_message_callback([this](const paho::const_message_ptr& message) {
    if (!options_.on_message) return;
    clock_.pause();
    options_.on_message(message->get_topic(), message->get_payload(), message->is_retained());
    clock_.resume();
  });
  client_.set_connection_lost_handler([this](const std::string& /*cause*/) { note_lost(); });
  client_.set_disconnected_handler([this](const paho::properties& /*all*/, int reason) {
    disconnect_reason_ = reason;
    note_lost();
  });
}

Connection::~Connection() {
  try {
    if (lost_) return;
    // Paho cannot drop a connection without a DISCONNECT, which makes the broker discard the will.
    if (timed_out_ && options_.will) send(*options_.will, 0);
    client_.disconnect(0)->wait_for(kDisconnectTimeout);
  } catch (const paho::exception&) {
    return;  // The connection went first.
  }
}

bool Connection::connect() {
  const auto proxy = settle_proxy(options_.settings);
  std::string cause;
  try {
    const paho::token_ptr token = client_.connect(connect_options(options_, terms_));
    await(*token, now());
    const auto keep_alive_used = terms_.keep_alive;
    read_terms(token->get_connect_response(), options_.settings, terms_);
    return keep_alive_used || !terms_.keep_alive;
  } catch (const paho::exception& error) {
    const int code = broker_code(error);
    if (code == kRetainNotSupported && std::exchange(terms_.retains, false)) return false;
    if (code == kQosNotSupported && std::exchange(terms_.has_qos_1, false)) return false;
    cause = explain_failed_connection(error, options_.settings);
  } catch (const TimeoutError&) {
    cause = "no answer";
  }
  throw ConnectionError("cannot connect to {}{}: {}", broker(),
                        proxy ? fmt::format(" through the proxy in {}", *proxy) : "", cause);
}

paho::delivery_token_ptr Connection::send(const Publication& publication, int qos) {
  const auto& [topic, payload, retained] = publication;
  return client_.publish(topic, payload.data(), payload.size(), terms_.has_qos_1 ? qos : 0,
                         retained && terms_.retains);
}

// A persistent session's tokens outlive the connection, so they cannot be trusted to fail.
void Connection::await(paho::token& token, Instant since) {
  while (!token.wait_for(kLookEvery)) {
    require_connected();
    require_in_time(since);
    if (options_.give_up && options_.give_up()) throw ConnectionError("gave up on {}", broker());
  }
}

std::string Connection::attempt(std::string_view what, std::string_view topic,
                                const std::function<void()>& request) {
  try {
    request();
    return "";
  } catch (const paho::exception& error) {
    const int code = broker_code(error);
    if (code >= kFirstFailureCode) return refusal(what, topic, explain_reason(code));
    // Paho also throws for successes, such as "no subscription existed".
    if (code > 0) return "";
    if (code == MQTTASYNC_BAD_UTF8_STRING) return refusal(what, topic, "it is not valid UTF-8");
    lost_ = true;
    throw_lost();
  }
}

std::string Connection::refusal(std::string_view what, std::string_view topic,
                                std::string_view why) const {
  return fmt::format("{} refused to let Patina {} {}: {}", broker(), what, printable(topic, 300),
                     why);
}

void Connection::require_connected() const {
  if (lost_) throw_lost();
}

void Connection::require_in_time(Instant since) {
  const Duration timeout = answer_timeout(options_.settings);
  if (now() - since <= timeout) return;
  timed_out_ = true;
  throw TimeoutError(
      "{} did not acknowledge a request within {}, so the connection was dropped (Mosquitto "
      "discards acknowledgements when a client's queue is over max_queued_messages)",
      broker(), format_duration(timeout));
}

void Connection::note_lost() {
  lost_ = true;
  if (options_.on_lost) options_.on_lost();
}

void Connection::throw_lost() const {
  const int reason = disconnect_reason_;
  if (reason < kFirstFailureCode) throw ConnectionError("lost the connection to {}", broker());
  const auto text = fmt::format("lost the connection to {}: {}", broker(), explain_reason(reason));
  if (reason == kSessionTakenOver) throw TakeoverError("{}", text);
  throw ConnectionError("{}", text);
}

}  // namespace patina::mqtt
