#pragma once

#include <cstdint>
#include <optional>

#include "core/methods/screening/jumps.h"

namespace patina::screening {

// Judges a current by its exactly repeated values.
//
// Many instruments report one fixed number, their floor, whenever no current flows, and repeat no
// other. A value below the floor is then a fault. So is any other repeated value: the current is
// stuck, or its scale has changed and taken the floor with it.
class FloorCheck {
 public:
  std::optional<Diagnosis> add(const CurrentOptions& options, const CurrentSample& sample);

  std::optional<double> floor() const { return floor_; }
  const Mark& last_at_floor() const { return at_floor_; }
  // The current has yet to show that it is not stuck, or that its floor has not moved.
  bool unsettled(const CurrentSample& newest) const;

  template <class Visit>
  void fields(Visit& visit) {
    visit("floor", floor_), visit("changes", changes_), visit("resolution", resolution_);
    visit("longest_repeat", longest_repeat_), visit("last_repeat", last_repeat_);
    visit("repeat", repeat_), visit("since_floor", jumps_);
    visit("at_floor", at_floor_), visit("below", below_), visit("dips", dips_);
    visit("false_floor", false_floor_), visit("began", began_), visit("step", step_);
    visit("fault", fault_), visit("may_be_step", may_be_step_), visit("seems_over", seems_over_);
  }

 private:
  bool false_floor_holds(const CurrentSample& sample);
  bool has_risen_back(const CurrentSample& sample) const;
  std::optional<Diagnosis> judge_low(const CurrentSample& sample);
  std::optional<Diagnosis> judge_step(const CurrentSample& sample);
  std::optional<Diagnosis> judge_repeat(const CurrentOptions& options, const CurrentSample& sample);
  double highest_floor(const CurrentOptions& options, const CurrentSample& sample) const;
  bool is_finely_resolved(double value) const;
  bool repeats_by_chance(double value) const;
  const Jumps::Jump* step_to(double false_floor) const;
  Diagnosis rest_on(double value, Fault fault, const Mark& began);
  void learn(const CurrentOptions& options, const CurrentSample& sample);

  std::optional<double> floor_;
  std::uint64_t changes_ = 0;  // From one value above the floor to another,
  double resolution_ = 0;      // and the smallest of them.
  Duration longest_repeat_{};  // Above the floor.
  Duration last_repeat_{};
  Mark repeat_;  // Where the newest value first came.

  Mark at_floor_;  // The last value on the floor,
  Jumps jumps_;    // and the sudden rises since.
  std::optional<Mark> below_;
  std::uint64_t dips_ = 0;  // Stretches below the floor in which it was never wet.

  std::optional<double> false_floor_;  // While a fault stands, the value that was repeated.
  Mark began_;
  Mark step_;  // Where it began, should it turn out to be a step in scale.
  Fault fault_ = Fault::stuck;
  bool may_be_step_ = false;
  bool seems_over_ = false;  // Values are believed again, unless the false floor comes back.
};

}  // namespace patina::screening
