#pragma once

#include "core/domain/input.h"
#include "core/domain/panel_entry.h"

namespace patina {

// Whether a recoating says which coating the panel has from then on. A later `coated_at` in the
// panels file speaks of a newer coating than this one.
inline bool names_new_coating(const Inspection& inspection, const PanelEntry& entry) {
  return !inspection.coating.empty() && inspection.time >= entry.coated_at;
}

}  // namespace patina
