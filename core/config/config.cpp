#include "core/config/config.h"

#include <algorithm>

#include "core/base/endpoint.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/domain/validation.h"

namespace patina {
namespace {

using Syntax = Keys::Key::Syntax;

// Text that must pass `check`, which throws what is wrong with it.
void add_checked(Keys& keys, std::string name, std::string& value, void (*check)(std::string_view),
                 std::string help) {
  keys.add({std::move(name), std::move(help), Syntax::quoted, [&value] { return value; },
            [&value, check](std::string_view text) {
              check(text);
              value = text;
            }});
}

void require_name_or_nothing(std::string_view text) {
  if (!text.empty() && check_name(text)) {
    throw Error("takes up to 64 characters without /, +, # or control characters");
  }
}

void require_prefix(std::string_view text) {
  const auto is_bad = [](std::string_view level) { return check_name(level).has_value(); };
  if (std::ranges::any_of(split(text, '/'), is_bad) || text.starts_with('$')) {
    throw Error("takes topic levels without wildcards, such as patina/v1");
  }
}

void require_listen_address(std::string_view text) {
  if (text != "off" && !parse_endpoint(text)) throw Error("takes ADDRESS:PORT or off");
}

void declare_mqtt_keys(Keys& keys, Config& config) {
  auto& mqtt = config.mqtt;
  keys.add("mqtt.broker", mqtt.broker,
           "tcp://HOST:PORT, or ssl:// for TLS. For a WebSocket, ws:// or wss://HOST:PORT/PATH.");
  add_checked(keys, "mqtt.prefix", config.decoder.prefix, require_prefix,
              "What every topic begins with.");
  keys.add("mqtt.client_id", mqtt.client_id,
           "The name of the persistent session. If empty, it is made from the gateway's id.");
  keys.add_choice("mqtt.version", mqtt.version, {"3.1.1", "5"},
                  "The protocol's version: 3.1.1 or 5.");
  keys.add("mqtt.keep_alive", mqtt.keep_alive, kSecond,
           "The MQTT keep-alive interval, which sets how soon a broken connection is noticed.");
  keys.add("mqtt.protobuf", mqtt.protobuf, "Also publish each output as protobuf, under /pb.");
  keys.add("mqtt.forecast_interval", mqtt.forecast_interval, Duration(0),
           "The shortest time between publications of a forecast whose state has not changed.");
  keys.add("mqtt.username", mqtt.username, "The name to log in to the broker with.");
  keys.add("mqtt.password_file", mqtt.password_file,
           "The file that holds the password. If empty, the systemd credential mqtt-password is "
           "used, if any.");
  keys.add("mqtt.ca_file", mqtt.ca_file,
           "The authority that signed the broker's certificate. If empty, the system's are used.");
  keys.add("mqtt.cert_file", mqtt.cert_file, "The client's certificate.");
  keys.add("mqtt.key_file", mqtt.key_file, "The client's private key.");
  keys.add("mqtt.verify_host", mqtt.verify_host,
           "Check that the broker's certificate names the host in mqtt.broker.");
}

void declare_gateway_keys(Keys& keys, Config& config) {
  add_checked(keys, "gateway.id", config.gateway_id, require_name_or_nothing,
              "The name of this daemon in its status topic. If empty, one is generated and kept in "
              "the database.");
  const auto set_platforms = [&platforms = config.platforms](std::string_view text) {
    platforms.clear();
    for (const std::string_view name : split(text, ',')) {
      require_name_or_nothing(trim(name));
      if (!trim(name).empty()) platforms.emplace_back(trim(name));
    }
  };
  keys.add({"gateway.platforms", "The platforms that this daemon serves. If empty, all.",
            Syntax::list, [&config] { return join(config.platforms, ", "); }, set_platforms});
}

void declare_sparkplug_keys(Keys& keys, SparkplugConfig& sparkplug) {
  add_checked(keys, "sparkplug.group", sparkplug.group, require_name_or_nothing,
              "Also publish as a Sparkplug edge node in this group. If empty, do not.");
  add_checked(keys, "sparkplug.node", sparkplug.node, require_name_or_nothing,
              "The id of that edge node. If empty, the gateway's id.");
}

void declare_store_keys(Keys& keys, StoreConfig& store) {
  keys.add("store.path", store.path, "The database file; it is created if it is missing.");
  keys.add_choice(
      "store.durability", store.durability, {"power", "process"},
      "What an acknowledged message survives. power: a power cut; process: only a crash.");
  keys.add("store.keep", store.keep, 7 * kDay, "Readings older than this are summarised.");
  keys.add("store.max_mb", store.max_mb, {.low = 0.1},
           "When the database is larger than this, the oldest readings are summarised.");
  keys.add("store.max_wal_mb", store.max_wal_mb, {1, 1e6},
           "Storing pauses if another program's open transaction makes the write-ahead log larger "
           "than this.");
}

void declare_http_keys(Keys& keys, HttpConfig& http) {
  add_checked(keys, "http.listen", http.listen, require_listen_address,
              "ADDRESS:PORT for the page and the metrics, or off.");
  const auto set_hosts = [&hosts = http.hosts](std::string_view text) {
    hosts.clear();
    for (const std::string_view entry : split(text, ',')) {
      if (entry.find_first_of("/*") != std::string_view::npos) {
        throw Error("takes whole host names, such as gateway.example.org, without http:// or *");
      }
      if (std::string host = host_of(trim(entry)); !host.empty()) hosts.push_back(std::move(host));
    }
  };
  keys.add({"http.hosts",
            "The only names that the site answers to, besides addresses. If empty, any.",
            Syntax::list, [&http] { return join(http.hosts, ", "); }, set_hosts});
  keys.add("http.token_file", http.token_file,
           "The file that holds the token needed for writes. If empty, the systemd credential "
           "http-token is used. With neither, the site is read-only.");
}

void declare_clock_keys(Keys& keys, ClockConfig& clock) {
  const auto set_earliest = [&clock](std::string_view text) {
    const auto time = parse_time(text);
    if (!time) throw Error("takes a time such as 2001-01-01T00:00:00Z");
    clock.earliest = *time;
  };
  keys.add({"clock.earliest", "An input dated before this is set aside.", Syntax::quoted,
            [&clock] { return format_time(clock.earliest); }, set_earliest});
  keys.add("clock.max_ahead", clock.max_ahead, kSecond,
           "An input dated more than this ahead of the gateway's clock is set aside.");
}

void declare_limit_keys(Keys& keys, Config& config) {
  keys.add("limits.payload_bytes", config.decoder.max_payload_bytes, {64, 256 << 20},
           "The size of the largest message that is accepted.");
  keys.add("limits.nesting", config.decoder.max_depth, {4, 1000},
           "The deepest nesting of JSON that is accepted.");
  keys.add("limits.platforms", config.limits.platforms, {.low = 1},
           "The maximum number of platforms, not counting retired ones.");
  keys.add("limits.panels", config.limits.panels, {.low = 1},
           "The maximum number of panels on one platform, not counting retired ones.");
  keys.add("limits.rejects", config.limits.rejects, {.low = 0},
           "How many of the newest rejects are kept.");
  keys.add(
      "limits.set_aside", config.limits.set_aside, {.low = 0},
      "The maximum number of inputs of one platform that are set aside because of their time.");
  keys.add("limits.http_connections", config.http.max_connections, {1, 10'000},
           "The maximum number of HTTP connections at one time.");
}

}  // namespace

bool Config::serves(const std::string& platform) const {
  return platforms.empty() || std::ranges::find(platforms, platform) != platforms.end();
}

void declare_keys(Keys& keys, Config& config) {
  keys.add("model", config.model_file, "A model from `patina fit`. If empty, the built-in prior.");
  keys.add("panels", config.panels_file, "A panels file: each panel's coating, age and limits.");
  declare_keys(keys, config.setup.settings);
  keys.add("alarms.silent_after", config.silent_after, kSecond,
           "A platform with no reading for this long is stale, and raises an alarm.");
  declare_gateway_keys(keys, config);
  declare_mqtt_keys(keys, config);
  declare_sparkplug_keys(keys, config.sparkplug);
  declare_store_keys(keys, config.store);
  declare_http_keys(keys, config.http);
  declare_clock_keys(keys, config.clock);
  declare_limit_keys(keys, config);
  keys.add_choice("log.level", config.log_level, {"debug", "info", "warning", "error"},
                  "The lowest level that is logged: debug, info, warning or error.");
}

}  // namespace patina
