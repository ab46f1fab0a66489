#include "core/base/conversion.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include "core/base/text.h"
#include "core/base/words.h"

namespace patina {
namespace {

template <class Test>
bool any_word(std::string_view list, const Test& test) {
  for (std::size_t start = 0; start <= list.size();) {
    const std::size_t end = std::min(list.find('|', start), list.size());
    if (test(list.substr(start, end - start))) return true;
    start = end + 1;
  }
  return false;
}

bool is_listed(std::string_view word, std::string_view list) {
  return any_word(list, [word](std::string_view one) { return one == word; });
}

std::string in_ascii(std::string_view unit) {
  if (unit.starts_with("°")) return std::string(unit.substr(2));
  // These are the micro sign and the Greek letter.
  if (unit.starts_with("\u00b5") || unit.starts_with("\u03bc")) {
    return std::string("u").append(unit.substr(2));
  }
  return std::string(unit);
}

std::string without_spacing(std::string text) {
  for (const std::string_view space : {" ", "_", "\u00a0", "\u202f", "\u200b"}) {
    text = replace_all(std::move(text), space, "");
  }
  return text;
}

double to_twelve_digits(double value) {
  constexpr int kDecimals = 11;
  std::array<char, 32> digits{};
  const auto written = std::to_chars(digits.data(), digits.data() + digits.size(), value,
                                     std::chars_format::scientific, kDecimals);
  std::from_chars(digits.data(), written.ptr, value);
  return value;
}

}  // namespace

double Unit::converted(double value) const {
  if (scale == Scale::decimal) return shift_decimal(value, exponent);
  const double celsius = scale == Scale::kelvin ? value - kZeroCelsius : (value - 32) / 1.8;
  // A temperature keeps as many decimals as it had, within these bounds.
  constexpr int kFewestDecimals = 3;
  constexpr int kMostDecimals = 9;
  int decimals = kFewestDecimals;
  while (decimals < kMostDecimals && round_to(value, decimals) != value) ++decimals;
  const double rounded = round_to(celsius, decimals);
  return std::isfinite(rounded) ? rounded : celsius;
}

Unit standard_unit(Units units) {
  return *std::ranges::find_if(units, &Unit::is_standard);
}

std::optional<Unit> find_unit(Units units, std::string_view name) {
  const std::string ascii = in_ascii(name);
  for (const Unit& unit : units) {
    if (is_listed(ascii, unit.names)) return unit;
  }
  return std::nullopt;
}

std::optional<Unit> parse_unit(Units units, std::string_view text) {
  const std::string lower = without_spacing(to_lower(trim(text)));
  const std::string_view whole = lower;
  for (const Unit& unit : units) {
    const auto ends_it = [&](std::string_view word) {
      return whole.ends_with(word) &&
             is_listed(whole.substr(0, whole.size() - word.size()), unit.prefixes);
    };
    if (any_word(unit.words, ends_it)) return unit;
  }
  return std::nullopt;
}

std::vector<std::string> unit_names(Units units) {
  std::vector<std::string> names;
  for (const Unit& unit : units) {
    for (const std::string_view name : split(unit.names, '|')) names.emplace_back(name);
  }
  return names;
}

std::string unit_choices(Units units) {
  std::vector<std::string> names;
  for (const Unit& unit : units) names.emplace_back(split(unit.names, '|').front());
  return list_of(names, "or");
}

double Conversion::operator()(double value) const {
  if ((scale == 1 && offset == 0 && unit.is_standard()) || !std::isfinite(value)) return value;
  const double scaled = value * scale + offset;
  if (!std::isfinite(scaled)) return scaled;
  // Where the offset cancels the value, all that is left is rounding error.
  const bool cancelled = std::abs(scaled) < std::abs(offset) * 1e-12;
  return unit.to_standard(cancelled ? 0 : to_twelve_digits(scaled));
}

double shift_decimal(double value, int exponent) {
  std::array<char, 40> text{};
  char* const limit = text.data() + text.size();
  char* end = std::to_chars(text.data(), limit, value, std::chars_format::scientific).ptr;
  char* const power = std::find(text.data(), end, 'e') + 1;
  int written = 0;
  std::from_chars(*power == '+' ? power + 1 : power, end, written);
  end = std::to_chars(power, limit, written + exponent).ptr;
  double shifted = 0;
  const bool in_range = std::from_chars(text.data(), end, shifted).ec == std::errc();
  return in_range ? shifted : value * std::pow(10.0, exponent);
}

}  // namespace patina
