#include "core/engine/platform.h"

#include <algorithm>

#include "core/base/archive.h"
#include "core/engine/platform_fold.h"

namespace patina {
namespace {

// Raise it with any change to what a fold computes or stores: older snapshots are then rebuilt.
constexpr std::uint32_t kSnapshotVersion = 3;

}  // namespace

Platform::Platform(std::string name, std::shared_ptr<const Setup> setup)
    : fold_(std::make_unique<Fold>(std::move(name), std::move(setup))) {}
Platform::Platform(Platform&&) noexcept = default;
Platform& Platform::operator=(Platform&&) noexcept = default;
Platform::~Platform() = default;

void Platform::add(const Input& input) {
  if (fold_->input_watcher) {
    fold_->reconciler.finish_before(time_of(input), fold_->apply);
    fold_->input_watcher(input);
  }
  if (const auto* inspection = std::get_if<Inspection>(&input)) fold_->inspections.add(*inspection);
  fold_->reconciler.add(input, fold_->apply);
}

void Platform::settle() {
  fold_->reconciler.finish(fold_->apply);
  fold_->stop_background();
}

void Platform::track_in_background() {
  if (!fold_->watcher && !fold_->input_watcher) fold_->start_background();
}

void Platform::watch(Watcher watcher) {
  fold_->watcher = std::move(watcher);
}

void Platform::watch_inputs(InputSink watcher) {
  fold_->input_watcher = std::move(watcher);
}

void Platform::set_retired(std::vector<std::string> panels) {
  fold_->retired = std::move(panels);
}

bool Platform::is_retired(const std::string& panel) const {
  return std::ranges::count(fold_->retired, panel) > 0;
}

const std::string& Platform::name() const {
  return fold_->name;
}

std::uint64_t Platform::fingerprint() const {
  return fold_->setup->fingerprint(fold_->name);
}

std::optional<Time> Platform::time() const {
  return fold_->time;
}

std::vector<std::string> Platform::panel_names() const {
  std::vector<std::string> names;
  names.reserve(fold_->panels.size());
  for (const auto& [name, panel] : fold_->panels) names.push_back(name);
  return names;
}

const Panel* Platform::panel(const std::string& name) const {
  const auto entry = fold_->panels.find(name);
  return entry == fold_->panels.end() ? nullptr : &entry->second;
}

std::optional<Exposure> Platform::open_exposure(const std::string& panel) const {
  return fold_->observer.open_exposure(panel);
}

std::vector<Inspection> Platform::inspections() const {
  return fold_->inspections.all();
}

Platform::Arrivals Platform::arrivals() const {
  const ReadingScreen& screen = fold_->observer.screen();
  return {screen.readings(), screen.newest_reading()};
}

SiteExposure Platform::exposure() const {
  const Observer& open = fold_->observer;
  SiteExposure site{fold_->name, fold_->climate};
  if (const auto slice = open.open_climate()) site.climate.add(slice->from, slice->to, slice->sums);
  const MetalLossSettings& settings = fold_->setup->settings.metal_loss;
  for (const auto& [name, panel] : fold_->panels) {
    PanelCharges charges = panel.charges;
    if (const auto slice = open_exposure(name)) charges.add(*slice);
    if (const auto slice = open.open_free(name)) charges.add(*slice);
    const bool galvanic = !charges.galvanic.empty();
    if (is_retired(name) || (!galvanic && charges.free.empty())) continue;
    const PanelEntry& entry = panel.context.entry;
    site.panels.push_back({entry, std::move(charges), galvanic_factor(entry, settings),
                           free_factor(entry, settings, galvanic)});
  }
  return site;
}

Reading Platform::newest_values() const {
  Reading newest = fold_->sensors().newest_values(fold_->screen_options());
  erase_values(newest, [this](const Channel& /*channel*/, std::string_view panel,
                              double /*value*/) { return is_retired(std::string(panel)); });
  return newest;
}

std::optional<std::string> Platform::snapshot() const {
  if (fold_->observer.inside_summary()) return std::nullopt;
  ArchiveWriter archive;
  archive(kSnapshotVersion, *fold_);
  return archive.take();
}

void Platform::restore(std::string_view snapshot) {
  ArchiveReader archive(snapshot);
  std::uint32_t version = 0;
  archive(version);
  if (version != kSnapshotVersion) throw Error("the snapshot is of version {}", version);

  auto restored = std::make_unique<Fold>(fold_->name, fold_->setup);
  archive(*restored);
  if (!archive.at_end()) throw Error("the snapshot has bytes left over");
  const auto give_contexts = [this](Fold::Panels& panels) {
    for (auto& [name, panel] : panels) panel.set_context(fold_->setup->context(fold_->name, name));
  };
  give_contexts(restored->panels);
  if (restored->without_readings) give_contexts(*restored->without_readings);
  restored->watcher = std::move(fold_->watcher);
  restored->input_watcher = std::move(fold_->input_watcher);
  restored->retired = std::move(fold_->retired);
  fold_ = std::move(restored);
}

}  // namespace patina
