#include "core/mqtt/settings.h"

#include <algorithm>
#include <array>

#include "core/base/error.h"
#include "core/base/files.h"
#include "core/base/secret.h"
#include "core/base/text.h"

namespace patina::mqtt {
namespace {

struct Scheme {
  std::string_view written;
  std::string_view paho;
  bool tls;
  int port;
  bool websocket = false;
};

// The last takes an address with no scheme.
constexpr std::array<Scheme, 7> kSchemes = {{{"wss://", "wss://", true, 443, true},
                                             {"ws://", "ws://", false, 80, true},
                                             {"ssl://", "ssl://", true, 8883},
                                             {"mqtts://", "ssl://", true, 8883},
                                             {"tcp://", "tcp://", false, 1883},
                                             {"mqtt://", "tcp://", false, 1883},
                                             {"", "tcp://", false, 1883}}};

const Scheme& scheme_of(const Settings& settings) {
  return *std::ranges::find_if(
      kSchemes, [&](const Scheme& scheme) { return settings.broker.starts_with(scheme.written); });
}

// A WebSocket's path begins with a slash. If it is empty, Paho asks for /mqtt.
std::string path_of(const Settings& settings) {
  const Scheme& scheme = scheme_of(settings);
  const std::size_t slash = settings.broker.find('/', scheme.written.size());
  return scheme.websocket && slash != std::string::npos ? settings.broker.substr(slash) : "";
}

// HOST:PORT, where an IPv6 host is in brackets.
std::string endpoint_of(const Settings& settings) {
  const Scheme& scheme = scheme_of(settings);
  std::string address = settings.broker.substr(scheme.written.size());
  address.resize(address.size() - path_of(settings).size());
  if (address.ends_with('/')) address.pop_back();
  const bool has_port = address.find(':') != std::string::npos && !address.ends_with(']');
  return has_port ? address : fmt::format("{}:{}", address, scheme.port);
}

}  // namespace

void validate(const Settings& settings) {
  // This comes first, and does not repeat the address, because it may hold a password.
  if (settings.broker.find('@') != std::string::npos) {
    throw Error("mqtt.broker must not hold a login: use mqtt.username and mqtt.password_file");
  }
  const auto endpoint = parse_endpoint(endpoint_of(settings));
  const auto is_unfit_for_url = [](unsigned char c) { return c <= ' ' || c > '~'; };
  if (!endpoint || endpoint->port == 0 ||
      std::ranges::any_of(path_of(settings), is_unfit_for_url)) {
    throw Error(
        "mqtt.broker takes tcp://HOST:PORT or ssl://HOST:PORT, or for a WebSocket "
        "ws://HOST:PORT/PATH or wss://HOST:PORT/PATH, not \"{}\"",
        printable(settings.broker));
  }
  if (!uses_tls(settings) && !(settings.ca_file + settings.cert_file + settings.key_file).empty()) {
    throw Error("certificates are set, but {} is not encrypted: use {}", settings.broker,
                uses_websocket(settings) ? "wss://" : "ssl://");
  }
  if (settings.cert_file.empty() && !settings.key_file.empty()) {
    throw Error("mqtt.key_file needs mqtt.cert_file");
  }
  if (settings.username.empty() && !settings.password_file.empty()) {
    throw Error("mqtt.password_file needs mqtt.username");
  }
  if (settings.keep_alive > 18 * kHour) throw Error("mqtt.keep_alive must be at most 18h");
}

void require_files(const Settings& settings) {
  for (const std::string& path :
       {settings.password_file, settings.ca_file, settings.cert_file, settings.key_file}) {
    if (!path.empty()) read_file(path);
  }
}

Endpoint broker_endpoint(const Settings& settings) {
  return parse_endpoint(endpoint_of(settings)).value_or(Endpoint());
}

std::string broker_uri(const Settings& settings) {
  return std::string(scheme_of(settings).paho) + endpoint_of(settings) + path_of(settings);
}

// An IPv6 address goes without its brackets. Paho finds the port after the last colon, but would
// look for "[::1" in the broker's certificate. For the same reason a colon in the path is escaped.
std::string paho_uri(const Settings& settings) {
  const auto [host, port] = broker_endpoint(settings);
  std::string uri = fmt::format("{}{}:{}", scheme_of(settings).paho, host, port);
  for (const char c : path_of(settings)) uri += c == ':' ? "%3A" : std::string(1, c);
  return uri;
}

// The timeout follows the keep-alive, which is what a user raises for a slow link.
Duration answer_timeout(const Settings& settings) {
  const auto third = std::chrono::ceil<std::chrono::seconds>(settings.keep_alive / 3);
  return std::clamp<Duration>(third, 2 * kSecond, 5 * kMinute);
}

bool uses_tls(const Settings& settings) {
  return scheme_of(settings).tls;
}

bool uses_websocket(const Settings& settings) {
  return scheme_of(settings).websocket;
}

std::string read_password(const Settings& settings) {
  return read_secret(settings.password_file, "mqtt-password");
}

}  // namespace patina::mqtt
