#include "core/engine/screening/reading_screen.h"

#include <utility>

namespace patina {

void ReadingScreen::add(const ScreenOptions& options, const Input& input, Listener& listener) {
  if (const auto* reading = std::get_if<Reading>(&input)) {
    add(options, *reading, listener);
  } else if (const auto* ruling = std::get_if<Ruling>(&input)) {
    rulings_.expire(waiting_.empty() ? ruling->time : waiting_.front().time);
    rulings_.add(*ruling);
  } else if (const auto* inspection = std::get_if<Inspection>(&input)) {
    if (is_work(inspection->finding)) learnt_.values.restart(inspection->panel);
  } else if (const auto* summary = std::get_if<Summary>(&input)) {
    if (summary->sensors.empty()) return;
    restore_state(learnt_, summary->sensors);
    waiting_.clear();
  }
}

void ReadingScreen::add(const ScreenOptions& options, const Reading& reading, Listener& listener) {
  ++learnt_.readings;
  learnt_.newest = reading.time;
  const bool trusted =
      !options.enabled || rulings_.on("", "", reading.time) == Ruling::Decision::trusted;
  const screening::Timeline::Step step = learnt_.timeline.add(reading.time, trusted);
  if (step.release_earlier) release_waiting(options, listener);
  if (step.drop_earlier) waiting_.clear();
  if (step.start_over) {
    learnt_.values = {};
    listener.start_over();
  }
  if (step.wait) {
    waiting_.push_back({reading});
    return;
  }
  release_waiting(options, listener);
  pass(options, reading, listener);
}

void ReadingScreen::release_waiting(const ScreenOptions& options, Listener& listener) {
  if (waiting_.empty()) return;
  for (const Reading& reading : std::exchange(waiting_, {})) pass(options, reading, listener);
}

void ReadingScreen::pass(const ScreenOptions& options, const Reading& reading, Listener& listener) {
  withdrawals_.clear();
  const Reading& believed = learnt_.values.add(options, rulings_, reading, withdrawals_);
  for (const PanelWithdrawal& withdrawal : withdrawals_) listener.withdraw(withdrawal);
  listener.believe(believed);
}

bool ReadingScreen::trusts(const ScreenOptions& options, const Input& measurement) const {
  return !options.enabled || rulings_.on(type_name_of(measurement), panel_of(measurement),
                                         time_of(measurement)) == Ruling::Decision::trusted;
}

std::optional<SensorState> ReadingScreen::state() const {
  if (!waiting_.empty() || may_start_over()) return std::nullopt;
  return state_of(learnt_);
}

void ReadingScreen::report(const ScreenOptions& options, std::vector<SensorFault>& faults) const {
  FaultWriter("", "The clock", "", faults).left_out(learnt_.timeline.log());
  learnt_.values.report(options, faults);
}

}  // namespace patina
