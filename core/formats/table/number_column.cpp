#include "core/formats/table/number_column.h"

#include "core/base/text.h"
#include "core/formats/table/cells.h"

namespace patina {
namespace {

// The search for a cell that shows its decimal mark goes further only if there has been none.
constexpr int kRowsForOwnMark = 50;
constexpr int kRowsForOthersMark = 1000;

struct Marks {
  bool point = false;
  bool comma = false;
  // Who writes 950 without decimals would not pad 9.1 to 9.100: together they suggest thousands.
  bool bare = false;
  bool padded = false;

  bool any() const { return point || comma; }

  void add(const Row& row, std::size_t column) {
    const auto numeral = row.is_typed(column) ? std::nullopt : parse_numeral(row.cell(column));
    if (!numeral) return;
    if (numeral->if_grouped) {
      padded |= row.cell(column).ends_with('0');
    } else {
      point |= numeral->decimal_mark == '.';
      comma |= numeral->decimal_mark == ',';
      bare |= numeral->decimal_mark == 0 && numeral->value != 0;
    }
  }
};

Marks survey_marks(const Grid& grid, std::size_t column) {
  Marks own;
  Marks table;
  int rows = 0;
  grid.scan([&](const Row& row) {
    own.add(row, column);
    for (std::size_t other = 0; !own.any() && other < row.cells.size(); ++other) {
      table.add(row, other);
    }
    ++rows;
    return own.any() ? rows < kRowsForOwnMark : rows < kRowsForOthersMark || !table.any();
  });
  if (!own.any() && table.point != table.comma) return {table.point, table.comma};
  return own;
}

}  // namespace

NumberColumn::NumberColumn(const Grid& grid, std::size_t column, Remarks& remarks, Range range)
    : grid_(&grid),
      column_(column),
      remarks_(&remarks),
      point_is_decimal_(range == Range::below_thousand || grid.options().decimal == "point"),
      comma_is_decimal_(range == Range::below_thousand || grid.options().decimal == "comma"),
      warned_(!grid.options().decimal.empty()) {}

std::optional<double> NumberColumn::read(const Row& row, std::string_view text) {
  if (double value = 0; read_plain(text, value)) return value;
  if (is_missing(text)) return std::nullopt;
  const std::optional<Numeral> numeral = parse_numeral(text);
  if (!numeral) throw BadCell("{} is not a number", in_quotes(text));
  if (!numeral->if_grouped || row.is_typed(column_)) return numeral->value;

  if (!point_is_decimal_ && !comma_is_decimal_) settle(row, *numeral);
  if (numeral->decimal_mark == '.' ? point_is_decimal_ : comma_is_decimal_) return numeral->value;
  if (!warned_) {
    remarks_->warn(fmt::format(
        "{}: {}: read {} as {}, since other numbers have a decimal {}; --decimal overrides this",
        grid_->where(row.line), printable(grid_->headings()[column_].text), in_quotes(text),
        *numeral->if_grouped, point_is_decimal_ ? "point" : "comma"));
    warned_ = true;
  }
  return numeral->if_grouped;
}

void NumberColumn::settle(const Row& row, const Numeral& numeral) {
  const Marks marks = survey_marks(*grid_, column_);
  point_is_decimal_ = marks.point;
  comma_is_decimal_ = marks.comma;
  if (marks.any()) return;

  // Semicolons are what spreadsheets write where the comma is the decimal mark.
  const bool point = numeral.decimal_mark == '.';
  const bool semicolons = grid_->separator() == ';' && grid_->headings().size() > 1;
  const bool like_thousands = marks.bare && marks.padded && grid_->separator() != ',';
  if (like_thousands || (!point && !semicolons)) {
    throw Error("{}: {}: {} could be {} or {}; choose with --decimal point or --decimal comma",
                grid_->where(row.line), printable(grid_->headings()[column_].text),
                in_quotes(row.cell(column_)), numeral.value, *numeral.if_grouped);
  }
  (point ? point_is_decimal_ : comma_is_decimal_) = true;
}

}  // namespace patina
