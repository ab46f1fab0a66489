#include "core/formats/table/units.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <initializer_list>
#include <string>

#include "core/base/text.h"
#include "core/base/units.h"
#include "core/formats/table/cells.h"
#include "core/formats/table/numeral.h"

namespace patina {
namespace {

bool is_one_of(std::string_view text, std::initializer_list<std::string_view> choices) {
  return std::ranges::find(choices, text) != choices.end();
}

// Takes off the first that fits.
bool strip_suffix(std::string_view& text, std::initializer_list<std::string_view> suffixes) {
  for (const std::string_view suffix : suffixes) {
    if (!text.ends_with(suffix)) continue;
    text.remove_suffix(suffix.size());
    return true;
  }
  return false;
}

std::optional<Unit> humidity_unit(std::string_view text) {
  if (is_one_of(text, {"%", "%rh", "rh%", "%r.h.", "%rf", "%hr", "pct", "percent"})) {
    return Unit{"%"};
  }
  if (is_one_of(text, {"fraction", "frac", "ratio", "0-1", "0..1"})) return Unit{"fraction", 2};
  return std::nullopt;
}

std::optional<Unit> temperature_unit(std::string_view text) {
  Unit unit{"°C"};
  if (strip_suffix(text, {"fahrenheit", "f", "℉"})) {
    unit = {"°F", 0, Unit::Scale::fahrenheit};
  } else if (strip_suffix(text, {"kelvin", "k"})) {
    unit = {"K", 0, Unit::Scale::kelvin};
  } else if (!strip_suffix(text, {"celsius", "cel", "c", "℃"})) {
    return std::nullopt;
  }
  const bool degrees = is_one_of(
      text, {"", "°", "º", "˚", "Â°", "¡", "ø", "\ufffd", "?", "*", "o", "deg", "deg.", "degrees"});
  return degrees ? std::optional(unit) : std::nullopt;
}

// No sensor measures in mega, so an M is a milli that was put in capitals.
std::optional<Unit> prefixed(std::string_view prefix, std::array<std::string_view, 5> symbols) {
  if (prefix.empty()) return Unit{symbols[0], 6};
  if (is_one_of(prefix, {"m", "milli"})) return Unit{symbols[1], 3};
  if (is_one_of(prefix, {"u", "µ", "μ", "Μ", "Âµ", "Î¼", "æ", "\ufffd", "?", "micro"})) {
    return Unit{symbols[2], 0};
  }
  if (is_one_of(prefix, {"n", "nano"})) return Unit{symbols[3], -3};
  if (is_one_of(prefix, {"p", "pico"})) return Unit{symbols[4], -6};
  return std::nullopt;
}

}  // namespace

double Unit::converted(double value) const {
  if (scale == Scale::decimal) return shift_decimal(value, exponent);
  const double celsius = scale == Scale::kelvin ? value - kZeroCelsius : (value - 32) / 1.8;
  // To as many decimals as the value had, and at least three.
  double steps = 1e3;
  while (steps < 1e9 && std::round(value * steps) / steps != value) steps *= 10;
  const double rounded = std::round(celsius * steps) / steps + 0.0;  // Never minus zero.
  return std::isfinite(rounded) ? rounded : celsius;
}

Unit standard_unit(Dimension dimension) {
  return {std::array{"%", "°C", "µS", "µA"}.at(static_cast<std::size_t>(dimension))};
}

std::optional<Unit> parse_unit(Dimension dimension, std::string_view text) {
  std::string lower = to_lower(trim_cell(text));
  std::erase_if(lower, [](char c) { return c == ' ' || c == '_'; });
  std::string_view rest = lower;
  switch (dimension) {
    case Dimension::humidity:
      return humidity_unit(rest);
    case Dimension::temperature:
      return temperature_unit(rest);
    case Dimension::conductance:
      if (!strip_suffix(rest, {"siemens", "s"})) break;
      return prefixed(rest, {"S", "mS", "µS", "nS", "pS"});
    case Dimension::current:
      if (!strip_suffix(rest, {"amperes", "ampere", "amps", "amp", "a"})) break;
      return prefixed(rest, {"A", "mA", "µA", "nA", "pA"});
  }
  return std::nullopt;
}

std::string_view unit_choices(Dimension dimension) {
  return std::array{"% or fraction", "C, F or K", "S, mS, uS, nS or pS", "A, mA, uA, nA or pA"}.at(
      static_cast<std::size_t>(dimension));
}

}  // namespace patina
