#pragma once

#include <cstdint>
#include <optional>

#include "core/methods/screening/sample.h"

namespace patina::screening {

// Notices a current that is far too high: a wild value, a run of them, or a step in scale.
//
// Real current can rise a thousandfold from one reading to the next, so a rise alone is no fault.
// It takes a leap far beyond the sensor's own record, a jump that neither the sensor's past nor the
// weather explains, or a record together with a dry level that has risen to match.
class SurgeCheck {
 public:
  // `floor` is the instrument's, if it has an exact one.
  std::optional<Diagnosis> add(const CurrentOptions& options, const CurrentSample& sample,
                               std::optional<double> floor);
  void end() { surge_.reset(), leap_.reset(); }  // Another check has a better explanation.
  const Mark& last_settled() const { return settled_; }
  // The current has broken its record or leapt for no reason, and has not been back to rest.
  bool unsettled() const {
    return record_broken_ || (leap_ && (leap_->from_nothing || (leap_->steady && is_smooth())));
  }

  template <class Visit>
  void fields(Visit& visit) {
    visit("surge", surge_), visit("vouched", vouched_), visit("rough_steps", rough_steps_);
    visit("steady_steps", steady_steps_), visit("dry", dry_), visit("dry_level", dry_level_);
    visit("leap", leap_), visit("settled", settled_), visit("record_broken", record_broken_);
  }

 private:
  struct Surge {
    Mark began;
    double factor = 0;
    double peak = 0;
    std::uint64_t values = 0;
    bool always_wet = true;
    Time high_at;               // When it, or its dry level, was last too high.
    bool of_noise = false;      // It began at rest, so it may stay below the record and be erratic.
    std::uint64_t resting = 0;  // Values in a row.

    template <class Visit>
    void fields(Visit& visit) {
      visit("began", began), visit("factor", factor), visit("peak", peak), visit("values", values);
      visit("always_wet", always_wet), visit("high_at", high_at), visit("resting", resting),
          visit("of_noise", of_noise);
    }
  };

  // The last sudden rise since the current was at rest, or the one that led to a record.
  struct Leap {
    Mark mark;
    double factor = 0;
    bool from_nothing = false;  // It was large, from rest, and with no wetting.
    bool steady = false;        // The weather was.
    std::uint64_t values = 0;

    template <class Visit>
    void fields(Visit& visit) {
      visit("mark", mark), visit("factor", factor), visit("steady", steady);
      visit("values", values), visit("from_nothing", from_nothing);
    }
  };

  // Finds the level at which the current stops falling while the surface is dry.
  struct DrySpell {
    Time block_from;
    double sum = 0;
    double count = 0;
    std::optional<double> block_before;
    std::optional<double> noise;  // The level at which it last rose for no reason.
    std::optional<double> level;  // It is set if the newest value found one, and is not stored.

    void add(const CurrentSample& sample);

    template <class Visit>
    void fields(Visit& visit) {
      visit("block_from", block_from), visit("sum", sum), visit("count", count);
      visit("block_before", block_before), visit("noise", noise);
    }
  };

  std::optional<Surge> find_surge(const CurrentSample& sample, double rise, double rest,
                                  bool has_floor) const;
  std::optional<Diagnosis> ended_by(const CurrentSample& sample, double fall, double rest,
                                    bool has_floor) const;
  bool is_wild(const CurrentSample& sample) const;
  bool is_smooth() const;
  bool ends_abruptly(const CurrentSample& sample, double fall, double rest) const;
  bool goes_on(const CurrentSample& sample, double rise, double rest);
  void follow_leap(const CurrentSample& sample, double rise, double rest);
  void learn(const CurrentSample& sample, double rise, double rest);

  std::optional<Surge> surge_;
  double vouched_ = 0;              // The peak of a surge that turned out to be real.
  std::uint64_t steady_steps_ = 0;  // From one flowing current to the next, in steady weather,
  std::uint64_t rough_steps_ = 0;   // and those of them that were large.
  std::optional<Leap> leap_;
  DrySpell dry_;
  std::optional<double> dry_level_;  // The lowest that was found.
  Mark settled_;                     // The current was last known to be on its usual scale.
  bool record_broken_ = false;
};

}  // namespace patina::screening
