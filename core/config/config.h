#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/base/keys.h"
#include "core/engine/setup.h"
#include "core/formats/payloads/decoder.h"
#include "core/mqtt/settings.h"

namespace patina {

enum class Durability : std::uint8_t { power, process };

struct StoreConfig {
  std::string path = "patina.db";
  Durability durability = Durability::power;
  std::optional<Duration> keep;  // Older readings are summarised.
  std::optional<double> max_mb;
  double max_wal_mb = 256;
};

struct HttpConfig {
  std::string listen = "127.0.0.1:9473";  // Or "off".
  int max_connections = 64;
  std::vector<std::string> hosts;  // In lower case. Empty to answer to any name.
  std::string token_file;
};

// The gateway as a Sparkplug edge node.
struct SparkplugConfig {
  std::string group;  // Empty for no such output.
  std::string node;   // Empty for the gateway's id.
};

// Which times are believed. An input outside them is stored, but set aside.
struct ClockConfig {
  Time earliest = std::chrono::sys_days(std::chrono::year(2001) / 1 / 1);
  Duration max_ahead = kDay;
};

// The other limits.* keys belong to the decoder and to HTTP.
struct Limits {
  int platforms = 10'000;
  int panels = 256;  // Of one platform.
  int rejects = 10'000;
  int set_aside = 100'000;  // Of one platform: a year of readings, one every five minutes.
};

enum class LogLevel : std::uint8_t { debug, info, warning, error };

// What a database keeps of its daemon's setup, so that tools forecast from it as the daemon does.
struct SetupText {
  std::string
      settings;  // TOML: the engine's keys that the user chose, the panels and the populations.
  std::string model;  // The model file as it was read.
};

struct Config {
  Setup setup;
  DecoderOptions decoder;
  std::string model_file;
  std::string panels_file;
  std::string gateway_id;  // Empty for the id that the database was given when it was made.
  std::vector<std::string> platforms;  // Those that this daemon serves; empty for all.
  mqtt::Settings mqtt;
  SparkplugConfig sparkplug;
  StoreConfig store;
  HttpConfig http;
  ClockConfig clock;
  Limits limits;
  Duration silent_after = 6 * kHour;
  LogLevel log_level = LogLevel::info;

  SetupText setup_text;
  std::vector<std::string> warnings;  // From reading the files.

  bool serves(const std::string& platform) const;
};

void declare_keys(Keys& keys, Config& config);

}  // namespace patina
