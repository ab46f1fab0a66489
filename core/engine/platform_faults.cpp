// The faults and the status of a Platform.

#include <algorithm>

#include <fmt/core.h>

#include "core/engine/platform_fold.h"

namespace patina {

std::optional<std::vector<SensorFault>> Platform::Fold::faults_of_current(
    const std::string& panel) const {
  const bool galvanic = sensors().last_current(panel).has_value();
  if (!galvanic && !observer.open_free(panel) && panels.at(panel).charges.free.empty())
    return std::nullopt;
  std::vector<SensorFault> faults;
  sensors().report(screen_options(), panel, faults);
  const Channel& driver = galvanic ? kZraChannel : kFreeCorrosionChannel;
  std::erase_if(faults, [&driver](const auto& fault) { return fault.channel != driver.name; });
  return faults;
}

void Platform::Fold::name_faults(Forecast& forecast) const {
  const std::string& panel = forecast.panel;
  auto faults = faults_of_current(panel);
  if (!faults) return;
  observer.screen().report(screen_options(), *faults);
  for (const SensorFault& fault : *faults) {
    if (fault.affects(panel)) forecast.add_reason(fault.sentence);
  }
  // If the current is true after all, the limit may be near or past.
  if (forecast.details.find("limit") != nullptr && sensors().is_too_high(driver_of(panel))) {
    forecast.warn_of_unconfirmed_value();
  }
}

bool Platform::Fold::is_only_inspected(const std::string& panel) const {
  if (!inspections.has(panel) || sensors().last_current(panel) || observer.open_free(panel))
    return false;
  const auto is_measured = [&](Kind kind) {
    return kind != Kind::coating && panels.at(panel).as_of(kind, {});
  };
  const auto lists_it = [&](const PanelEntry& entry) {
    return entry.platform == name && entry.panel == panel;
  };
  return std::ranges::none_of(kKinds, is_measured) && std::ranges::none_of(setup->panels, lists_it);
}

SensorFault Platform::Fold::unknown_name(const std::string& panel) const {
  return {
      .channel = std::string(type_name_of(Inspection())),
      .panel = panel,
      .fault = "unknown_name",
      .standing = true,
      .sentence = fmt::format(
          "Only inspections have come for panel {} of {}, so one of these names may be misspelt.",
          panel, name)};
}

std::optional<SensorFault> Platform::Fold::unused_blisters(const std::string& panel) const {
  const PanelEntry& entry = panels.at(panel).context.entry;
  const bool bare = is_bare(entry.coating);
  if (!bare && entry.coated_at <= time) return std::nullopt;
  const std::optional<Time> found = inspections.blistered_at(panel);
  if (!found) return std::nullopt;
  return SensorFault{
      .channel = std::string(type_name_of(Inspection())),
      .panel = panel,
      .fault = "unused_blisters",
      .from = found,
      .standing = true,
      .sentence = fmt::format(
          "Blisters were found on panel {} on {}, but it is listed as {}. Check the panel and the "
          "panels file.",
          panel, format_date(*found),
          bare ? "having no coating" : "not coated until " + format_date(*entry.coated_at))};
}

std::vector<SensorFault> Platform::faults() const {
  std::vector<SensorFault> all;
  fold_->observer.screen().report(fold_->screen_options(), all);
  for (const auto& [name, panel] : fold_->panels) {
    if (is_retired(name)) continue;
    fold_->sensors().report(fold_->screen_options(), name, all);
    for (const Kind kind : kKinds) panel.report_faults(kind, all);
    if (fold_->is_only_inspected(name)) all.push_back(fold_->unknown_name(name));
    if (auto blisters = fold_->unused_blisters(name)) all.push_back(std::move(*blisters));
  }
  return all;
}

PlatformStatus Platform::status() const {
  PlatformStatus status{.platform = fold_->name,
                        .last_reading = fold_->sensors().last_reading(),
                        .conflicts = fold_->reconciler.conflicts()};
  std::vector<SensorFault> all = faults();
  const Time now = status.last_reading.value_or(fold_->time.value_or(Time()));
  status.past_faults = std::ranges::stable_partition(all, [now](const auto& one) {
                         return one.is_recent(now);
                       }).size();
  for (SensorFault& fault : all) status.faults.push_back(std::move(fault.sentence));
  return status;
}

}  // namespace patina
