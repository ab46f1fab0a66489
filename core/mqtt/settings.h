#pragma once

#include <cstdint>
#include <string>

#include "core/base/endpoint.h"
#include "core/base/time.h"

namespace patina::mqtt {

struct Settings {
  enum class Version : std::uint8_t { v3_1_1, v5 };

  std::string broker = "tcp://localhost:1883";
  std::string client_id;
  Version version = Version::v3_1_1;
  Duration keep_alive = 30 * kSecond;
  bool protobuf = false;
  std::string username;
  std::string password_file;
  std::string ca_file;
  std::string cert_file;
  std::string key_file;
  bool verify_host = true;
  Duration forecast_interval{};  // Zero publishes every change.

  bool operator==(const Settings&) const = default;
};

// Throws an Error for settings that could never connect, or would be less safe than they look.
void validate(const Settings& settings);
// Throws an Error if a certificate, the key or the password cannot be read.
void require_files(const Settings& settings);

// These three need settings that are valid.
Endpoint broker_endpoint(const Settings& settings);
std::string broker_uri(const Settings& settings);  // With its scheme and its port.
std::string paho_uri(const Settings& settings);

// How long the broker may take to answer a request.
Duration answer_timeout(const Settings& settings);
bool uses_tls(const Settings& settings);
// Paho keeps one set of WebSocket buffers for the whole process, so only one session at a time may.
bool uses_websocket(const Settings& settings);
std::string read_password(const Settings& settings);  // Empty if there is none.

}  // namespace patina::mqtt
