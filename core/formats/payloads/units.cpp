#include "core/formats/payloads/units.h"

#include <array>
#include <charconv>
#include <cmath>

#include "core/base/units.h"

namespace patina {
namespace {

struct Unit {
  Quantity quantity;
  std::string_view name;
  Conversion conversion;
};

constexpr auto kUnits = std::to_array<Unit>({
    {Quantity::rh, "%", {}},
    {Quantity::rh, "%RH", {}},
    {Quantity::rh, "fraction", {100}},
    {Quantity::rh, "ratio", {100}},
    {Quantity::temperature, "C", {}},
    {Quantity::temperature, "Cel", {}},
    {Quantity::temperature, "F", {5.0 / 9, -160.0 / 9}},
    {Quantity::temperature, "K", {1, -kZeroCelsius}},
    {Quantity::conductance, "S", {1e6}},
    {Quantity::conductance, "mS", {1e3}},
    {Quantity::conductance, "uS", {}},
    {Quantity::conductance, "nS", {1e-3}},
    {Quantity::conductance, "pS", {1e-6}},
    {Quantity::zra, "A", {1e6}},
    {Quantity::zra, "mA", {1e3}},
    {Quantity::zra, "uA", {}},
    {Quantity::zra, "nA", {1e-3}},
    {Quantity::zra, "pA", {1e-6}},
});

std::string in_ascii(std::string_view unit) {
  if (unit.starts_with("°")) return std::string(unit.substr(2));
  // The micro sign and the Greek letter.
  if (unit.starts_with("\u00b5") || unit.starts_with("\u03bc")) {
    return std::string("u").append(unit.substr(2));
  }
  return std::string(unit);
}

}  // namespace

std::string_view name_of(Quantity quantity) {
  return std::array{"rh", "temperature", "conductance", "zra", "metal_loss", "growth"}.at(
      static_cast<std::size_t>(quantity));
}

double Conversion::operator()(double value) const {
  if (*this == Conversion() || !std::isfinite(value)) return value;
  double converted = value * scale + offset;
  if (std::abs(converted) < std::abs(offset) * 1e-12) return 0;
  std::array<char, 32> digits{};
  const auto written = std::to_chars(digits.data(), digits.data() + digits.size(), converted,
                                     std::chars_format::scientific, 11);
  std::from_chars(digits.data(), written.ptr, converted);
  return converted;
}

std::optional<Conversion> find_unit(Quantity quantity, std::string_view unit) {
  const std::string name = in_ascii(unit);
  for (const Unit& known : kUnits) {
    if (known.quantity == quantity && known.name == name) return known.conversion;
  }
  return std::nullopt;
}

std::vector<std::string> units_of(Quantity quantity) {
  std::vector<std::string> names;
  for (const Unit& known : kUnits) {
    if (known.quantity == quantity) names.emplace_back(known.name);
  }
  return names;
}

}  // namespace patina
