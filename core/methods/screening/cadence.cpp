#include "core/methods/screening/cadence.h"

namespace patina::screening {

std::optional<Cadence::Crowd> Cadence::crowd() const {
  return crowded() ? open_ : closed_;
}

std::optional<Duration> Cadence::sparse_step() const {
  return long_steps_ >= kStepsOfSparse ? std::optional(step_) : std::nullopt;
}

}  // namespace patina::screening
