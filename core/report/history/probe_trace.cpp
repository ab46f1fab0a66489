#include "core/report/history/probe_trace.h"

#include <utility>

namespace patina {

void ProbeTrace::add(const MetalLoss& loss, bool trusted) {
  const screening::ProbeScreen::Step step = screen_.add(loss.time, loss.value, trusted);
  if (step.go_back) believed_.move_after(before_detour_, left_out_);
  if (step.begin_detour) before_detour_ = last_believed_;
  if (step.confirms) left_out_.move_after(before_last_, believed_);
  (step.believed ? believed_ : left_out_).add(loss.time, loss.value);
  if (step.believed) last_believed_ = loss.time;
  before_last_ = std::exchange(last_, loss.time);
}

void ProbeTrace::draw_into(Chart& chart) const {
  if (!believed_.empty()) chart.series.push_back(believed_.points("Measured"));
  if (!left_out_.empty()) chart.series.push_back(left_out_.left_out());
}

}  // namespace patina
