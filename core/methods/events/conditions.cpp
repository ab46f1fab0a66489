#include "core/methods/events/conditions.h"

namespace patina {

void Spell::Run::add(const Condition& condition, Time time, double value) {
  if (!running) first = time;
  last = time;
  running = value > condition.above;
}

bool Spell::add(const SpellOptions& options, Duration max_gap, Time time, std::optional<double> rh,
                std::optional<double> conductance) {
  if (time - rh_.last > max_gap) rh_.running = false;
  if (time - conductance_.last > max_gap) conductance_.running = false;

  const bool held = holds(options);
  if (rh) rh_.add(options.rh, time, *rh);
  if (conductance) conductance_.add(options.conductance, time, *conductance);
  return !held && holds(options);
}

}  // namespace patina
