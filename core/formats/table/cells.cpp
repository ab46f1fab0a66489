#include "core/formats/table/cells.h"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "core/base/text.h"
#include "core/base/words.h"

namespace patina {
namespace {

// Apostrophes are looked through, so that a guard can be told from text that begins like one.
bool needs_formula_guard(std::string_view text) {
  const std::size_t first = text.find_first_not_of("' ");
  return first != std::string_view::npos && text.find_first_of("=+-@\t\r", first) == first;
}

}  // namespace

std::string_view trim_cell(std::string_view text) {
  static constexpr std::array<std::string_view, 4> kSpaces = {"\u00a0", "\u202f", "\u200b", "\x1a"};
  for (std::size_t before = 0; before != text.size();) {
    text = trim(text);
    before = text.size();
    for (const std::string_view space : kSpaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

bool is_missing(std::string_view text) {
  static constexpr std::array<std::string_view, 13> kMarks = {
      "nan", "-nan", "n/a", "#n/a", "na", "<na>", "nat", "null", "none", "-", "--", "–", "—"};
  text = trim_cell(text);
  if (text.empty()) return true;
  return text.size() <= 4 && std::ranges::find(kMarks, to_lower(text)) != kMarks.end();
}

std::string key_of(std::string_view text) {
  std::string key = replace_all(to_lower(trim_cell(text)), "\u00a0", "");
  std::erase_if(key, [](char c) { return !is_letter(c) && !is_digit(c) && (c & 0x80) == 0; });
  return key;
}

std::string in_quotes(std::string_view text) {
  return fmt::format("\"{}\"", printable(text));
}

std::string csv_cell(std::string_view text) {
  std::string cell = needs_formula_guard(text) ? "'" : "";
  if (text.find_first_of(",;|\t\"\r\n") == std::string_view::npos && trim(text) == text) {
    return cell.append(text);
  }
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return fmt::format("\"{}\"", cell);
}

std::string_view without_formula_guard(std::string_view cell) {
  return cell.starts_with('\'') && needs_formula_guard(cell) ? cell.substr(1) : cell;
}

}  // namespace patina
