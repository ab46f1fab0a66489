#include "core/engine/setup.h"

#include <algorithm>
#include <tuple>

#include "core/base/archive.h"
#include "core/base/random.h"
#include "core/base/version.h"

namespace patina {

EngineSettings default_settings(Profile profile) {
  EngineSettings settings{.profile = profile};
  // A coating's whole life in a chamber is about a month.
  if (profile == Profile::chamber) {
    settings.lead_time = 7 * kDay;
    settings.plan.inspection_interval = 14 * kDay;
  }
  apply_profile(profile, settings.extraction);
  apply_profile(profile, settings.coating);
  settings.metal_loss.options.site = unfitted_site(profile);
  return settings;
}

void declare_keys(Keys& keys, EngineSettings& settings) {
  keys.add_choice("profile", settings.profile, kProfileNames,
                  "outdoor or chamber: sets event thresholds and built-in priors. A model file has "
                  "its own profile.");
  keys.add("max_gap", settings.forecast.max_gap, kMinute,
           "A longer gap between readings counts as unmeasured time, and event detection starts "
           "again after it.");
  keys.add("forecast.horizon", settings.forecast.horizon, kDay, "How far ahead a forecast looks.");
  keys.add("forecast.learning", settings.forecast.learning, Duration(0),
           "How much of a panel's readings to wait for before its first window.");
  keys.add("alarms.lead_time", settings.lead_time, Duration(0),
           "A calibrated window gives a warning when its p05 is at most this far ahead.");
  declare_keys(keys, settings.plan);
  keys.add("sensors.screen", settings.extraction.screening.enabled,
           "Whether values that a faulty sensor seems to have sent are left out.");
  keys.add("sensors.stuck_after", settings.extraction.screening.stuck_after, kHour,
           "A channel with one value, or none, for this long is reported as stuck or silent.");
  declare_keys(keys, settings.extraction);
  declare_keys(keys, settings.coating);
  declare_keys(keys, settings.metal_loss);
  declare_keys(keys, settings.growth);
  declare_keys(keys, settings.thickness);
  declare_keys(keys, settings.surface);
}

void validate(const EngineSettings& settings) {
  validate(settings.extraction);
  validate(settings.metal_loss);
  validate(settings.growth);
  validate(settings.surface);
}

Setup Setup::built_in(Profile profile) {
  return {.settings = default_settings(profile), .model = built_in_model(profile)};
}

PanelContext Setup::context(const std::string& platform, const std::string& panel) const {
  PanelContext context{.entry = {.platform = platform, .panel = panel},
                       .forecast = settings.forecast};
  const auto key = [](const PanelEntry& entry) { return std::tie(entry.platform, entry.panel); };
  const auto listed = std::ranges::equal_range(panels, std::tie(platform, panel), {}, key);
  if (!listed.empty()) context.entry = listed.front();
  return context;
}

std::uint64_t Setup::fingerprint(const std::string& platform) const {
  EngineSettings bound = settings;
  Keys keys;
  declare_keys(keys, bound);

  ArchiveWriter writer;
  writer(std::string(version()), model.id);
  for (const auto& [key, value] : keys.assignments()) writer(key, value);
  for (const auto& entry : std::ranges::equal_range(panels, platform, {}, &PanelEntry::platform)) {
    writer(entry.panel, entry.coated_at);
    for (const PanelText& text : kPanelTexts) writer(entry.*text.value);
    for (const PanelNumber& number : kPanelNumbers) writer(entry.*number.value);
    for (const PanelPopulation& population : kPanelPopulations) writer(entry.*population.file);
  }
  for (const Populations* kind : {&settings.metal_loss.populations, &settings.growth.populations}) {
    for (const auto& [file, population] : kind->by_file) writer(population->id);
  }
  return mix_seed(0, writer.take());
}

}  // namespace patina
