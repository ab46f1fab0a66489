#include "core/formats/table/heading.h"

#include <algorithm>
#include <utility>

#include "core/base/text.h"
#include "core/base/words.h"
#include "core/formats/table/cells.h"

namespace patina {
namespace {

// Words such as "hourly" describe a column. A few units are spelt like words too.
bool is_description(std::string_view part) {
  const std::vector<std::string> words = plain_words(part);
  if (words.empty() || part.find_first_of("%/") != std::string_view::npos) return false;
  return words[0].size() > 2 && !words[0].starts_with("deg") &&
         !is_term(words[0], "mil mils inch inches pct percent utc gmt");
}

// The first part after the name that is not an array's index or a logger's serial number. One that
// describes the column is taken only if there is no other.
std::string_view unit_among(std::string_view details) {
  std::string_view description;
  while (!details.empty()) {
    details.remove_prefix(1);
    const std::size_t end = std::min(details.find_first_of("()[],"), details.size());
    const std::string_view part = trim_cell(details.substr(0, end));
    if (to_lower(part).find("s/n") != std::string::npos) break;
    if (!std::ranges::all_of(part, is_digit)) {
      if (!is_description(part) && (description.empty() || !is_digit(part[0]))) return part;
      if (description.empty()) description = part;
    }
    details.remove_prefix(end);
  }
  return description;
}

std::string_view without_brackets(std::string_view text) {
  const bool bracketed = (text.starts_with('(') && text.ends_with(')')) ||
                         (text.starts_with('[') && text.ends_with(']'));
  return bracketed ? trim_cell(text.substr(1, text.size() - 2)) : text;
}

// East Asian keyboards give the full-width ones.
std::string with_ascii_brackets(std::string text) {
  return replace_all(replace_all(std::move(text), "（", "("), "）", ")");
}

}  // namespace

Heading::Heading(std::string_view cell, std::string_view cell_below)
    : text(without_formula_guard(trim_cell(cell))) {
  const std::string plain = with_ascii_brackets(text);
  const std::string_view whole = plain;
  const std::size_t end = std::min(whole.find_first_of("([,", 1), whole.size());
  name = trim_cell(whole.substr(0, end));
  if (cell_below == cell) cell_below = {};  // The header is merged with the cell below it.
  cell_below = without_brackets(trim_cell(cell_below));
  if (!is_missing(cell_below) || cell_below == "nA") unit_below = cell_below;
  unit = unit_among(whole.substr(end));
  if (unit.empty() || unit == "-") unit = unit_below;
}

bool Heading::is_called(std::string_view wanted) const {
  const std::string key = key_of(wanted);
  return !key.empty() && (key == key_of(name) || key == key_of(text));
}

std::optional<Unit> Heading::unit_in_name(Units units) const {
  for (std::size_t start = 1; start < name.size(); ++start) {
    const bool new_word = !is_letter(name[start - 1]) || !is_letter(name[start]) ||
                          (name[start - 1] >= 'a' && name[start] < 'a' && start > 2);
    if (!new_word) continue;
    if (const auto found = parse_unit(units, name.substr(start))) return found;
  }
  return std::nullopt;
}

}  // namespace patina
