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
  if (reading == nullptr) viewer_.see(input, screen_.trusts(options_, input));
}

void ScreenedInputs::believe(const Reading& reading) {
  while (!undecided_.empty() && undecided_.front().time <= reading.time) {
    if (undecided_.front().time == reading.time) viewer_.see(undecided_.front(), reading);
    undecided_.pop_front();
  }
}

}  // namespace patina
