#include "core/formats/table/loose_columns.h"

#include <algorithm>
#include <map>
#include <utility>

#include "core/base/text.h"
#include "core/base/words.h"
#include "core/formats/table/cells.h"
#include "core/formats/table/noted_number.h"

namespace patina {
namespace {

// In UTF-8, the digits of East Asian keyboards begin so.
constexpr std::string_view kFullWidthSigns = "\xef\xbc";

}  // namespace

std::string unit_in_cells(const Grid& grid, std::size_t column) {
  constexpr int kSampledCells = 20;
  std::string unit;
  int seen = 0;
  int with_unit = 0;
  grid.scan([&](const Row& row) {
    const std::optional<NotedNumber> noted = split_number(row.cell(column));
    if (noted && noted->rest_is_unit() && with_unit++ == 0) unit = noted->rest;
    seen += is_missing(row.cell(column)) ? 0 : 1;
    return seen < kSampledCells;
  });
  return 2 * with_unit > seen ? unit : "";
}

std::string with_single_spaces(std::string text) {
  for (const std::string_view space : {"\u00a0", "\u202f", "\t", "\r", "\n", "  "}) {
    text = replace_all(std::move(text), space, " ");
  }
  return std::string(trim_cell(text));
}

std::optional<std::pair<std::size_t, std::size_t>> rows_spelt_alike(
    std::span<const std::string> names) {
  std::map<std::vector<std::string>, std::size_t> first_rows;
  for (std::size_t row = 0; row < names.size(); ++row) {
    const std::size_t first = first_rows.try_emplace(plain_words(names[row]), row).first->second;
    if (names[first] != names[row]) return std::pair(first, row);
  }
  return std::nullopt;
}

NotedColumn::NotedColumn(const Grid& grid, std::size_t column, std::string unit, std::size_t rows,
                         Remarks& remarks)
    : grid_(&grid),
      column_(column),
      unit_(std::move(unit)),
      notes_left_(std::max<std::size_t>(1, rows / 10)),
      remarks_(&remarks),
      numbers_(grid, column, remarks) {}

std::optional<double> NotedColumn::read(const Row& row) {
  const std::string_view cell = row.cell(column_);
  if (is_missing(cell) || parse_numeral(cell)) return numbers_.read(row);
  const std::optional<NotedNumber> noted = split_number(cell);
  if (noted && noted->rest_is_unit()) {
    const bool same = key_of(noted->rest) == key_of(unit_) && !unit_.empty();
    if (same) return numbers_.read(row, noted->number);
    throw BadCell("{} is not in the unit of its column", in_quotes(cell));
  }
  if (noted && noted->rest_is_comment()) {
    warn(row, fmt::format("was read as {}", noted->number));
    return numbers_.read(row, noted->number);
  }
  // A mistyped number, such as 9.2.1 or 9.O, must be mended, since it may be the worst reading.
  // A spreadsheet's error, such as #DIV/0!, is only a note.
  const bool has_word = std::ranges::count_if(cell, is_letter) > 1;
  const bool has_digit = std::ranges::any_of(cell, is_digit) || cell.starts_with(kFullWidthSigns);
  const bool mistyped = has_digit && !(has_word && cell.find_first_of(" #") != cell.npos);
  if (mistyped || notes_left_ == 0) throw BadCell("{} is not a number", in_quotes(cell));
  --notes_left_;
  warn(row, "is not a number, and was left out");
  return std::nullopt;
}

void NotedColumn::warn(const Row& row, std::string_view outcome) {
  remarks_->warn(fmt::format("{}: {}: {} {}", grid_->where(row.line),
                             printable(grid_->headings()[column_].text),
                             in_quotes(row.cell(column_)), outcome));
}

}  // namespace patina
