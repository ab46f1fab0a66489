#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/domain/observation.h"
#include "core/engine/screening/current_id.h"
#include "core/methods/screening/current_screen.h"

namespace patina {

// Slices of charge that are kept from the trackers while their current is under suspicion.
//
// A dead current or a changed scale shows only after hours or days, and a tracker cannot forget.
// Meanwhile the slices count as part of the open one, so forecasts are not held up. A slice of free
// corrosion is held as an Exposure that has only a charge and a temperature.
class HeldSlices {
 public:
  bool empty() const { return slices_.empty(); }
  bool holds(const CurrentId& current) const { return slices_.contains(current); }
  std::vector<CurrentId> currents() const;

  // The observation is a slice of charge. Slices follow on from each other, and those that must
  // make way for this one go to `out`.
  void hold(const Observation& observation, std::vector<Observation>& out);
  void withdraw(const CurrentId& current, const screening::Withdrawal& withdrawal);
  void release(const CurrentId& current, Time now, std::vector<Observation>& out);

  // Whether there is a gap between the current's held slices and this later one.
  bool is_parted_from(const CurrentId& current, const Exposure& slice) const;
  // The held slices and the open one as one.
  std::optional<Exposure> joined_with(const CurrentId& current, std::optional<Exposure> open) const;

  // For summaries.
  std::vector<Observation> as_observations(Time now) const;
  void assign(std::span<const Observation> held);

  template <class Archive>
  void serialize(Archive& archive) {
    archive(slices_);
  }

 private:
  std::map<CurrentId, std::vector<Exposure>> slices_;  // No list is empty.
};

// Whose slice of charge an observation is, if it is one.
std::optional<CurrentId> current_of(const Observation& observation);
Exposure as_exposure(const FreeCorrosion& slice);
FreeCorrosion as_free_corrosion(const Exposure& slice);

}  // namespace patina
