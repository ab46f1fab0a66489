#include "core/engine/coating/condition.h"

#include <algorithm>

namespace patina {
namespace {

constexpr std::size_t kTailsToNotice = 5;

}  // namespace

void CoatingCondition::add(const WlcusumOptions& options, const Tail& tail) {
  detector_.add(options, tail.time, tail.tau_h);
  if (recent_tails_.size() == kTailsToNotice) recent_tails_.erase(recent_tails_.begin());
  recent_tails_.push_back(tail.time);
}

void CoatingCondition::add(const Inspection& inspection) {
  if (inspection.finding == Finding::sound) {
    detector_.overrule(inspection.time);
    sound_at_ = inspection.time;
    blistered_at_.reset();
  } else if (!blistered_at_) {
    blistered_at_ = inspection.time;
  }
}

std::optional<CoatingCondition::Failure> CoatingCondition::failure() const {
  if (!detector_.detected_at() && !blistered_at_) return {};
  const Time seen = blistered_at_.value_or(kDusk);
  const Time detected = std::min(detector_.detected_at().value_or(kDusk), seen);
  const Time onset = std::min(detector_.onset_at().value_or(kDusk), seen);
  return Failure{std::max(detected, sound_at_.value_or(kDawn)),
                 std::max(onset, sound_at_.value_or(kDawn)), blistered_at_.has_value()};
}

std::optional<Time> CoatingCondition::known_sound_at() const {
  if (recent_tails_.size() < kTailsToNotice || !detector_.baseline_tau_h()) return sound_at_;
  return std::max(recent_tails_.front(), sound_at_.value_or(kDawn));
}

std::optional<Time> CoatingCondition::last_tail_at() const {
  return recent_tails_.empty() ? std::nullopt : std::optional(recent_tails_.back());
}

}  // namespace patina
