#pragma once

// Ties the futures' long-run rate to the loss that the record has shown.
//
// The filter learns a typical log rate, and how far the weather moves it. Their log-normal mean
// rests on a tail that no record has seen, and on real records it was over twenty times too high.
// So the futures keep the filter's spread, and take their centre from the measured loss.

#include <array>

#include "core/methods/metal_loss/wandering_model.h"

namespace patina::metal_loss {

// The record as a whole. Beyond two years the oldest part fades, so that a site may change.
class RecentPast {
 public:
  void pass(const Stretch& stretch);
  // A gain that was seen over `days` of the stretch just passed, in the filter's terms.
  void add_gain(double gain, double days);

  const Stretch& stretch() const { return stretch_; }
  double days_seen() const { return days_seen_; }
  double gain() const;  // With any gaps filled at the mean rate.
  // The share of that gain which its worst week brought, beyond what any worst week would.
  double storm_share() const;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(stretch_.from, stretch_.days, stretch_.coldness, gain_, days_seen_, latest_, worst_);
  }

 private:
  struct Step {
    double gain = 0;
    double days = 0;

    template <class Archive>
    void serialize(Archive& archive) {
      archive(gain, days);
    }
  };

  Stretch stretch_;
  double gain_ = 0;
  double days_seen_ = 0;
  std::array<Step, 7> latest_{};  // A week of daily steps.
  Step worst_;                    // The most that so many have gained together.
};

// What to add to the log rate, as the present weather and the present anomaly are forgotten.
struct LongRunShift {
  double weather = 0;
  double anomaly = 0;
  double sd = 0;  // Of the error in the weather's shift, which is the same in every stretch.
};

// `age` is that at the end of the past.
LongRunShift long_run_shift(const WanderingOptions& options, const Hypothesis& hypothesis,
                            const RecentPast& past, double age);

}  // namespace patina::metal_loss
