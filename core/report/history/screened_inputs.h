#pragma once

#include <deque>
#include <string>

#include "core/domain/reconciler.h"
#include "core/engine/screening/reading_screen.h"
#include "core/engine/setup.h"

namespace patina {

// Screens one platform's inputs as its fold does, and shows each reading both as it came and as it
// is believed. Readings whose time is not believed are not shown at all.
class ScreenedInputs final : ReadingScreen::Listener {
 public:
  class Viewer {
   public:
    virtual void start_over() = 0;  // Every reading so far was stranded in time.
    virtual void withdraw(const PanelWithdrawal& withdrawal) = 0;
    virtual void see(const Reading& raw, const Reading& believed) = 0;
    // Any other input. A `trusted` one is not to be screened.
    virtual void see(const Input& input, bool trusted) = 0;

   protected:
    ~Viewer() = default;
  };

  // The viewer must outlive this object.
  ScreenedInputs(const EngineSettings& settings, Viewer& viewer);

  // Inputs come in time order. Those of the newest time are held back until settle().
  void add(const Input& input) { reconciler_.add(input, take_); }
  void settle() { reconciler_.finish(take_); }

 private:
  void take(const Input& input);
  void start_over() override { viewer_.start_over(); }
  void withdraw(const PanelWithdrawal& withdrawal) override { viewer_.withdraw(withdrawal); }
  void believe(const Reading& reading) override;

  ScreenOptions options_;
  Viewer& viewer_;
  const InputSink take_ = [this](const Input& input) { take(input); };
  Reconciler reconciler_;
  ReadingScreen screen_;
  std::deque<Reading> undecided_;  // As they came, while the screen waits to judge their times.
};

}  // namespace patina
