#include "core/report/history/screened_inputs.h"

#include "core/engine/observer.h"

namespace patina {

ScreenedInputs::ScreenedInputs(const EngineSettings& settings, Viewer& viewer)
    : options_(screen_options_of(settings.extraction, settings.forecast.max_gap)),
      viewer_(viewer) {}

void ScreenedInputs::take(const Input& input) {
  const auto* reading = std::get_if<Reading>(&input);
  if (reading != nullptr) {
    if (undecided_.size() > screening::Timeline::kMostWaiting) undecided_.pop_front();
    undecided_.push_back(*reading);
  }
  screen_.add(options_, input, *this);
  if (reading != nullptr) return;
  const auto ruling = screen_.rulings().on(type_name_of(input), panel_of(input), time_of(input));
  viewer_.see(input, !options_.enabled || ruling == Ruling::Decision::trusted);
}

void ScreenedInputs::believe(const Reading& reading) {
  while (!undecided_.empty() && undecided_.front().time <= reading.time) {
    if (undecided_.front().time == reading.time) viewer_.see(undecided_.front(), reading);
    undecided_.pop_front();
  }
}

}  // namespace patina
