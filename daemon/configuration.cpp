#include "daemon/configuration.h"

#include <algorithm>
#include <array>
#include <random>

#include <unistd.h>

#include "core/domain/validation.h"
#include "core/runtime/retention.h"
#include "core/runtime/stored_setup.h"
#include "core/store/meta.h"
#include "daemon/log.h"
#include "daemon/writes/token.h"

namespace patina {
namespace {

constexpr std::array<std::string_view, 7> kFixedKeys = {
    "mqtt.",      "gateway.",        "sparkplug.", "http.", "limits.http_connections",
    "store.path", "store.max_wal_mb"};

bool is_fixed(std::string_view key) {
  const auto covers = [key](std::string_view prefix) { return key.starts_with(prefix); };
  return key != "mqtt.forecast_interval" && std::ranges::any_of(kFixedKeys, covers);
}

// Gateways cloned from one image share a host name, and two daemons may share a host.
std::string invent_gateway_id() {
  std::array<char, 41> host{};
  gethostname(host.data(), host.size() - 1);
  return fmt::format("{}-{:06x}", check_name(host.data()) ? "gateway" : host.data(),
                     std::random_device()() & 0xffffff);
}

}  // namespace

Config load_daemon_config(const ConfigSources& sources) {
  Config config = load_config(sources);
  mqtt::require_files(config.mqtt);
  if (const auto size = read_token(config.http.token_file).size();
      size > 0 && size < kShortestSafeToken) {
    log::warning("the site's token could be guessed: give it at least {} characters",
                 kShortestSafeToken);
  }
  for (const std::string& warning : config.warnings) log::warning("{}", warning);
  return config;
}

void keep_fixed_keys(Config& fresh, Config running) {
  Keys fresh_keys;
  Keys running_keys;
  declare_keys(fresh_keys, fresh);
  declare_keys(running_keys, running);
  const auto asked_for = fresh_keys.assignments();
  for (const Assignment& kept : running_keys.assignments()) {
    if (!is_fixed(kept.key) || std::ranges::count(asked_for, kept) > 0) continue;
    log::warning("{} keeps its old value until patinad is restarted", kept.key);
    fresh_keys.set(kept);
  }
}

Server::Options server_options(const HttpConfig& http) {
  return {.listen = http.listen,
          .max_connections = http.max_connections,
          .hosts = http.hosts,
          .warn = [](const std::string& sentence) { log::warning("{}", sentence); }};
}

void register_config(store::Store& store, const Config& config) {
  store.write(store::Store::Sync::now, [&](store::Connection& db) {
    save_setup(db, config.setup_text);
    const auto warning = summary_warning(db, config.setup.settings);
    if (warning) log::warning("{}", *warning);
  });
}

std::string gateway_id(store::Store& store, const Config& config) {
  std::string id;
  store.write(store::Store::Sync::now, [&id](store::Connection& db) {
    id = store::read_meta(db, store::meta::kGatewayId);
    if (id.empty()) store::write_meta(db, store::meta::kGatewayId, id = invent_gateway_id());
  });
  return config.gateway_id.empty() ? id : config.gateway_id;
}

std::string client_id_of(const Config& config, const std::string& gateway_id) {
  return config.mqtt.client_id.empty() ? "patinad-" + gateway_id : config.mqtt.client_id;
}

}  // namespace patina
