#include "core/config/load.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <map>

#include "core/base/error.h"
#include "core/base/files.h"
#include "core/base/text.h"
#include "core/config/document.h"
#include "core/config/model_file.h"
#include "core/config/populations.h"
#include "core/formats/logs/panels_file.h"

namespace patina {
namespace {

constexpr auto kPathKeys = std::to_array<std::string_view>(
    {"model", "panels", "store.path", "mqtt.password_file", "mqtt.ca_file", "mqtt.cert_file",
     "mqtt.key_file", "growth.population", "metal_loss.population", "http.token_file"});

// A path in a file is relative to that file, not to wherever the program was started.
void resolve_path(std::string& path, const std::string& named_in) {
  if (!path.empty()) path = std::filesystem::path(named_in).parent_path() / path;
}

void resolve_populations(std::vector<PanelEntry>& panels, const std::string& named_in) {
  for (PanelEntry& entry : panels) {
    for (const PanelPopulation& each : kPanelPopulations) resolve_path(entry.*each.file, named_in);
  }
}

ConfigDocument read_config_file(const std::string& path) {
  ConfigDocument document = parse_config(read_file(path), path);
  for (auto& [assignment, where] : document.choices) {
    if (std::ranges::count(kPathKeys, assignment.key) > 0) resolve_path(assignment.value, path);
  }
  resolve_populations(document.panels, path);
  return document;
}

ConfigDocument gather_choices(const ConfigSources& sources) {
  ConfigDocument document = sources.file.empty()
                                ? parse_config(sources.stored.settings, "the database's settings")
                                : read_config_file(sources.file);
  for (const std::string& text : sources.overrides) {
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos) {
      throw UsageError("--set takes KEY=VALUE, not \"{}\"", printable(text));
    }
    const std::string key(trim(text.substr(0, equals)));
    document.choices.push_back({{key, text.substr(equals + 1)}, "the command line"});
    // A population that is named anew is read anew, though the database has one of that name.
    document.populations.erase(text.substr(equals + 1));
  }
  if (!sources.model.empty()) document.choices.push_back({{"model", sources.model}});
  if (!sources.panels.empty()) document.choices.push_back({{"panels", sources.panels}});
  return document;
}

// A model's counts mean nothing under other event definitions than it was fitted with.
void require_same_events(const std::vector<Assignment>& fitted,
                         const std::vector<Assignment>& chosen) {
  for (std::size_t i = 0; i < fitted.size(); ++i) {
    if (fitted[i].key.starts_with("events.") && fitted[i] != chosen[i]) {
      throw Error(
          "{} is set to {}, but the model was fitted with {}: remove the setting, or fit again",
          fitted[i].key, chosen[i].value, fitted[i].value);
    }
  }
}

// Starts the engine's settings again from the profile and the model, under the user's choices.
void layer_settings(Config& config, const Keys& keys, std::vector<Choice> choices) {
  auto& [settings, model, panels] = config.setup;
  const bool fitted = !config.setup_text.model.empty();
  const std::string name = config.model_file.empty() ? "the database's model" : config.model_file;
  model = fitted ? parse_model(config.setup_text.model, name) : built_in_model(settings.profile);

  const auto is_profile = [](const Choice& choice) { return choice.assignment.key == "profile"; };
  if (std::erase_if(choices, is_profile) > 0 && settings.profile != model.profile) {
    config.warnings.push_back(name + " has its own profile, so the one that is set is ignored");
  }
  settings = default_settings(model.profile);
  settings.metal_loss.options.site = model.lifetime.paces[lifetime::charge].site;
  Keys engine_keys;
  declare_keys(engine_keys, settings);
  for (const Assignment& assignment : model.settings)
    apply_choices({{assignment, name}}, engine_keys);

  const auto as_fitted = engine_keys.assignments();
  apply_choices(choices, keys);
  if (fitted) require_same_events(as_fitted, engine_keys.assignments());
  validate(settings);
}

// What a [[panel]] table says overrides the panels file, field by field.
std::vector<PanelEntry> merge_panels(const std::vector<PanelEntry>& listed,
                                     const std::vector<PanelEntry>& configured) {
  std::map<std::pair<std::string, std::string>, PanelEntry> merged;
  for (const PanelEntry& entry : listed) merged[{entry.platform, entry.panel}] = entry;
  for (const PanelEntry& entry : configured) {
    PanelEntry& known = merged.try_emplace({entry.platform, entry.panel}, entry).first->second;
    for (const PanelText& text : kPanelTexts) {
      if (!(entry.*text.value).empty()) known.*text.value = entry.*text.value;
    }
    if (entry.coated_at) known.coated_at = entry.coated_at;
    for (const PanelNumber& number : kPanelNumbers) {
      if (entry.*number.value) known.*number.value = entry.*number.value;
    }
    for (const PanelPopulation& each : kPanelPopulations) {
      if (!(entry.*each.file).empty()) known.*each.file = entry.*each.file;
    }
  }
  std::vector<PanelEntry> panels;
  panels.reserve(merged.size());
  for (const auto& [key, entry] : merged) panels.push_back(entry);
  return panels;
}

// The engine's keys that the user chose, with the values that stand.
std::vector<Assignment> chosen_settings(EngineSettings settings,
                                        const std::vector<Choice>& choices) {
  Keys keys;
  declare_keys(keys, settings);
  auto chosen = keys.assignments();
  std::erase_if(chosen, [&choices](const Assignment& setting) {
    return std::ranges::none_of(
        choices, [&setting](const Choice& choice) { return choice.assignment.key == setting.key; });
  });
  return chosen;
}

}  // namespace

Config load_config(const ConfigSources& sources) {
  ConfigDocument document = gather_choices(sources);
  Config config;
  Keys keys;
  declare_keys(keys, config);
  apply_choices(document.choices, keys);
  mqtt::validate(config.mqtt);
  if (!config.sparkplug.group.empty() && mqtt::uses_websocket(config.mqtt)) {
    throw Error(
        "sparkplug.group needs a tcp:// or ssl:// broker, because patinad can keep only one "
        "WebSocket connection");
  }

  if (!config.model_file.empty()) {
    config.setup_text.model = read_file(config.model_file);
    if (config.setup_text.model.empty()) throw Error("{} is empty", config.model_file);
  } else if (sources.file.empty()) {
    config.setup_text.model = sources.stored.model;
  }
  layer_settings(config, keys, document.choices);

  PanelsFile listed;
  if (!config.panels_file.empty()) {
    listed = read_panels_file(config.panels_file, sources.panels_options, FailureTimes::ignore);
    resolve_populations(listed.panels, config.panels_file);
    std::ranges::move(listed.warnings, std::back_inserter(config.warnings));
    if (sources.file.empty()) document.panels.clear();  // The database's give way to a file.
  }
  config.setup.panels = merge_panels(listed.panels, document.panels);
  config.decoder.sources = std::move(document.sources);
  const PopulationTexts populations = sources.read_populations
                                          ? load_populations(config.setup, document.populations)
                                          : PopulationTexts();
  config.setup_text.settings = format_config(
      chosen_settings(config.setup.settings, document.choices), config.setup.panels, populations);
  return config;
}

}  // namespace patina
