#include "core/mqtt/handshake.h"

#include <cstdint>
#include <optional>
#include <utility>

#include "core/mqtt/reason_codes.h"

namespace patina::mqtt {
namespace {

// A session expiry of 0xffffffff seconds stands for never.
constexpr int kNeverExpires = -1;

paho::ssl_options tls_options(const Settings& settings) {
  paho::ssl_options tls;
  if (!settings.ca_file.empty()) tls.set_trust_store(settings.ca_file);
  if (!settings.cert_file.empty()) tls.set_key_store(settings.cert_file);
  if (!settings.key_file.empty()) tls.set_private_key(settings.key_file);
  tls.set_enable_server_cert_auth(true);
  tls.set_verify(settings.verify_host);  // Paho leaves the host name unchecked unless told.
  return tls;
}

}  // namespace

int protocol_of(const Settings& settings) {
  return settings.version == Settings::Version::v5 ? MQTTVERSION_5 : MQTTVERSION_3_1_1;
}

paho::connect_options connect_options(const Session::Options& options, const BrokerTerms& terms) {
  const Settings& settings = options.settings;
  paho::connect_options connect;
  connect.set_mqtt_version(protocol_of(settings));
  connect.set_keep_alive_interval(terms.keep_alive.value_or(settings.keep_alive));
  connect.set_connect_timeout(answer_timeout(settings));
  if (settings.version == Settings::Version::v5) {
    connect.set_clean_session(false);
    connect.set_clean_start(!options.persistent);
    if (options.persistent) {
      connect.set_properties({{paho::property::SESSION_EXPIRY_INTERVAL, kNeverExpires}});
    }
  } else {
    connect.set_clean_session(!options.persistent);
  }
  if (!settings.username.empty()) {
    connect.set_user_name(settings.username);
    if (auto password = read_password(settings); !password.empty()) {
      connect.set_password(std::move(password));
    }
  }
  if (uses_tls(settings)) connect.set_ssl(tls_options(settings));
  if (const auto& will = options.will) {
    connect.set_will(paho::will_options(will->topic, will->payload, terms.has_qos_1 ? 1 : 0,
                                        will->retained && terms.retains));
  }
  return connect;
}

void read_terms(const paho::connect_response& answer, const Settings& settings,
                BrokerTerms& terms) {
  MQTTProperties properties = answer.get_properties().c_struct();
  const auto number = [&properties](MQTTPropertyCodes code) -> std::optional<std::uint32_t> {
    if (MQTTProperties_hasProperty(&properties, code) == 0) return std::nullopt;
    return static_cast<std::uint32_t>(MQTTProperties_getNumericValue(&properties, code));
  };
  // A connection that was made only to learn the keep-alive has left a session behind.
  if (!terms.keep_alive) terms.session_present = answer.is_session_present();
  terms.max_packet_bytes = number(MQTTPROPERTY_CODE_MAXIMUM_PACKET_SIZE);
  if (number(MQTTPROPERTY_CODE_RETAIN_AVAILABLE) == 0U) terms.retains = false;
  if (number(MQTTPROPERTY_CODE_MAXIMUM_QOS) == 0U) terms.has_qos_1 = false;
  const auto expiry = number(MQTTPROPERTY_CODE_SESSION_EXPIRY_INTERVAL);
  if (expiry && static_cast<int>(*expiry) != kNeverExpires)
    terms.session_expiry = *expiry * kSecond;
  const Duration keep_alive = number(MQTTPROPERTY_CODE_SERVER_KEEP_ALIVE).value_or(0) * kSecond;
  if (keep_alive > Duration(0) && keep_alive < settings.keep_alive) terms.keep_alive = keep_alive;
}

int broker_code(const paho::exception& error) {
  return error.get_return_code() != 0 ? error.get_return_code() : error.get_reason_code();
}

std::string explain_failed_connection(const paho::exception& error, const Settings& settings) {
  if (broker_code(error) > 0) return explain_refused_connection(broker_code(error));
  if (broker_code(error) != MQTTASYNC_FAILURE) return error.get_error_str();
  if (uses_websocket(settings)) {
    return uses_tls(settings)
               ? "no answer, or the TLS or WebSocket handshake failed: check the port and the "
                 "path, the certificates, and that the broker's certificate names this host"
               : "no answer, or the WebSocket handshake failed: check the port and the path, and "
                 "whether it expects wss://";
  }
  if (uses_tls(settings)) {
    return "no answer, or the TLS handshake failed: check the certificates, and that the broker's "
           "certificate names this host";
  }
  // Paho tells only in this text whether it got as far as sending CONNECT.
  if (error.get_message() != "TCP connect completion failure") return "no answer";
  return settings.version == Settings::Version::v5
             ? "it closed the connection without an answer: it may expect TLS, or mqtt.version = "
               "3.1.1"
             : "it closed the connection without an answer: it may expect TLS, or it may allow no "
               "retained messages or no QoS 1, in which case set mqtt.version = 5";
}

}  // namespace patina::mqtt
