#pragma once

#include <compare>
#include <string>

namespace patina {

// Names one of a panel's two currents.
struct CurrentId {
  std::string panel;
  bool free = false;  // It is the free corrosion, and not the galvanic current.

  auto operator<=>(const CurrentId&) const = default;

  template <class Archive>
  void serialize(Archive& archive) {
    archive(panel, free);
  }
};

}  // namespace patina
