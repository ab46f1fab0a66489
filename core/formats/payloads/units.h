#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/units.h"

namespace patina {

// What a publisher's number can stand for. The last three belong to a panel.
enum class Quantity : std::uint8_t { rh, temperature, conductance, zra, metal_loss, growth };
std::string_view name_of(Quantity quantity);
constexpr bool is_of_panel(Quantity quantity) {
  return quantity >= Quantity::zra;
}

// From a publisher's unit to ours.
struct Conversion {
  double scale = 1;
  double offset = 0;

  // Rounded to 12 digits, so that 1e-8 A is 0.01 µA exactly and falls on the same side of a
  // threshold. A value that needs no conversion is left as it is.
  double operator()(double value) const;
  bool operator==(const Conversion&) const = default;
};

inline constexpr Conversion kInches{kMillimetresPerInch};

std::optional<Conversion> find_unit(Quantity quantity, std::string_view unit);
std::vector<std::string> units_of(Quantity quantity);

}  // namespace patina
