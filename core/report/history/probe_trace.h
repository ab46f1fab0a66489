#pragma once

#include "core/domain/input.h"
#include "core/methods/screening/probe_screen.h"
#include "core/report/history/min_max_series.h"

namespace patina {

// A panel's measured losses, parted into those that screening believes and those that it does not.
class ProbeTrace {
 public:
  void add(const MetalLoss& loss, bool trusted);
  void restart() { screen_.restart(); }  // The probe has been replaced, or the damage repaired.

  void draw_into(Chart& chart) const;

 private:
  screening::ProbeScreen screen_;
  MinMaxSeries believed_;
  MinMaxSeries left_out_;
  Time last_believed_ = kEarliestTime;
  Time before_detour_ = kEarliestTime;
  Time before_last_ = kEarliestTime;  // The time of the value before the last.
  Time last_ = kEarliestTime;
};

}  // namespace patina
