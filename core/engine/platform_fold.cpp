#include "core/engine/platform_fold.h"

namespace patina {

void Platform::Fold::start_background() {
  constexpr std::size_t kObservationsInBatch = 256;
  background_.emplace(kObservationsInBatch, [this](const PanelObservation& next) {
    next.panel->observe(*setup, next.observation);
  });
}

void Platform::Fold::stop_background() {
  if (background_) background_->drain();
  background_.reset();
}

void Platform::Fold::take(const Input& input) {
  const EngineSettings& settings = setup->settings;
  time = time_of(input);
  const ReadingScreen& screen = observer.screen();
  // Only an ordinary reading touches the panels through its observations alone.
  const bool in_background =
      background_ && std::holds_alternative<Reading>(input) && !screen.may_start_over();
  if (background_ && !in_background) background_->drain();

  if (!screen.may_start_over()) {
    without_readings.reset();
  } else if (!without_readings && std::holds_alternative<Reading>(input)) {
    without_readings = panels;
  }

  observed_.clear();
  const bool started_over =
      observer.add(settings.extraction, settings.forecast.max_gap, input, observed_);
  if (started_over) {
    panels = without_readings.value_or(Panels());
    climate = {};
  }
  if (started_over || sensors().sensor_count() != sensor_count_) {
    for (const std::string& panel : sensors().panels()) panel_named(panels, panel);
    sensor_count_ = sensors().sensor_count();
  }
  for (const Observation& observation : observed_) {
    if (const auto* slice = std::get_if<Climate>(&observation.what)) {
      climate.add(slice->from, slice->to, slice->sums);
    } else if (in_background) {
      background_->add([&](PanelObservation& next) {
        next = {&panel_named(panels, observation.panel), observation};
      });
    } else {
      panel_named(panels, observation.panel).observe(*setup, observation);
    }
    if (watcher) watcher(observation);
  }
  if (!panel_of(input).empty()) take_measurement(std::string(panel_of(input)), input);
}

void Platform::Fold::take_measurement(const std::string& panel, const Input& input) {
  const bool trusted = observer.screen().trusts(screen_options(), input);
  panel_named(panels, panel).take(*setup, input, trusted);
  if (without_readings) panel_named(*without_readings, panel).take(*setup, input, trusted);
}

Panel& Platform::Fold::panel_named(Panels& all, const std::string& panel) const {
  const auto [entry, is_new] = all.try_emplace(panel);
  if (is_new) entry->second.set_context(setup->context(name, panel));
  return entry->second;
}

}  // namespace patina
