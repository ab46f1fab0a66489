#include "core/formats/measurements/lengths.h"

#include <algorithm>
#include <array>
#include <utility>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/base/units.h"
#include "core/base/words.h"

namespace patina {

std::optional<double> millimetres_in(std::string_view unit) {
  static constexpr auto kUnits = std::to_array<std::pair<std::string_view, double>>({
      {"mm millimetres millimeters millimeter", 1},
      {"cm", 10},
      {"um micron microns", 1e-3},
      {"in inch inches zoll pouces pulgadas pollici polegadas", kMillimetresPerInch},
      {"mil mils thou", kMillimetresPerInch / 1000},
  });
  if (trim(unit) == "\"") return kMillimetresPerInch;
  const std::vector<std::string> words = plain_words(unit);
  for (const auto& [terms, scale] : kUnits) {
    if (words.size() == 1 && is_term(words[0], terms)) return scale;
  }
  return std::nullopt;
}

std::optional<double> parse_length(std::string_view option, std::string_view text) {
  if (text.empty()) return std::nullopt;
  const std::size_t end = text.find_last_of("0123456789") + 1;
  const auto number = parse_number(text.substr(0, end));
  const auto scale = end == text.size() ? 1.0 : millimetres_in(text.substr(end));
  if (!number || !scale || *number < 0) {
    throw UsageError("{} takes a length such as 8, 8mm or 0.315in, not \"{}\"", option,
                     printable(text));
  }
  return *number * *scale;
}

bool says_percent(std::string_view text) {
  return text.find('%') != std::string_view::npos || mentions_term(text, "pct percent");
}

std::string length_unit_of(const Table& table, std::size_t column) {
  if (std::string unit = table.unit(column); !unit.empty()) return unit;
  const std::string& header = table.headers()[column];
  if (says_percent(header)) return "%";
  const std::vector<std::string> words = plain_words(header);
  const auto last = std::find_if(words.rbegin(), words.rend(),
                                 [](const std::string& word) { return !parse_number(word); });
  // In "Thickness in 2018", the word is no inch.
  const bool is_unit = last != words.rend() && (last == words.rbegin() || *last != "in");
  return is_unit && millimetres_in(*last) ? *last : "";
}

}  // namespace patina
