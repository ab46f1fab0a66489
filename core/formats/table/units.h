#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace patina {

enum class Dimension : std::uint8_t { humidity, temperature, conductance, current };

struct Unit {
  enum class Scale : std::uint8_t { decimal, fahrenheit, kelvin };

  std::string_view symbol;
  int exponent = 0;  // Of ten, to the standard unit.
  Scale scale = Scale::decimal;

  // In %, °C, µS or µA, without the noise that binary arithmetic would add.
  double to_standard(double value) const {
    return exponent == 0 && scale == Scale::decimal ? value : converted(value);
  }
  double converted(double value) const;
};

Unit standard_unit(Dimension dimension);
// In any case and spelling, also where a wrong code page has garbled the µ or the °.
std::optional<Unit> parse_unit(Dimension dimension, std::string_view text);
std::string_view unit_choices(Dimension dimension);  // For messages.

}  // namespace patina
