#include "core/formats/table/data_rows.h"

#include <algorithm>
#include <array>
#include <span>

#include "core/base/text.h"
#include "core/formats/table/cells.h"
#include "core/formats/table/stamp.h"

namespace patina {
namespace {

// A line of words alone, such as "Measured by the yard".
bool is_footnote(const Row& row) {
  const std::string_view first = row.cell(0);
  return std::ranges::count(first, ' ') > 1 && !is_digit(first[0]) && !parse_stamp(first) &&
         std::ranges::all_of(std::span(row.cells).subspan(1), &std::string_view::empty);
}

bool is_totals_row(const Row& row) {
  static constexpr std::array<std::string_view, 6> kLabels = {"total", "totals",  "grandtotal",
                                                              "sum",   "average", "mean"};
  const auto label = std::ranges::find_if_not(row.cells, &std::string_view::empty);
  return label != row.cells.end() && std::ranges::find(kLabels, key_of(*label)) != kLabels.end();
}

}  // namespace

DataRows find_data_rows(const Grid& grid, Remarks& remarks) {
  DataRows rows;
  bool warned_of_short_row = false;
  std::vector<std::string_view> endings;  // What each of the last rows is, if it is no data.
  std::vector<ContentTally> tallies(grid.headings().size());
  Grid::Cursor cursor = grid.rows();
  for (Row row; cursor.next(row);) {
    if (const auto cause = grid.misfit(row)) throw Error("{}: {}", grid.where(row.line), *cause);
    rows.lines.push_back(row.line);
    for (std::size_t column = 0; column < tallies.size(); ++column) {
      tallies[column].add(row.cell(column));
    }
    const bool footnote = is_footnote(row);
    if (footnote || is_totals_row(row)) {
      endings.emplace_back(footnote ? "a note" : "a row of totals");
    } else {
      endings.clear();
    }
    if (row.flaw == Flaw::no_line_end) {
      remarks.warn(fmt::format("{}: the last line has no line end, so it may have been cut off",
                               grid.where(row.line)));
    } else if (grid.is_short(row) && !footnote && !warned_of_short_row) {
      remarks.warn(fmt::format(
          "{}: the row has fewer cells than the header; the missing cells were taken as empty",
          grid.where(row.line)));
      warned_of_short_row = true;
    }
  }
  for (; !endings.empty() && endings.size() < rows.lines.size(); endings.pop_back()) {
    remarks.warn(fmt::format("{}: left out {}", grid.where(rows.lines.back()), endings.back()));
    rows.lines.pop_back();
  }
  rows.contents.resize(tallies.size());
  std::ranges::transform(tallies, rows.contents.begin(), &ContentTally::content);
  return rows;
}

}  // namespace patina
