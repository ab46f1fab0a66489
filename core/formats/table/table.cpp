#include "core/formats/table/table.h"

#include <algorithm>
#include <set>
#include <utility>

#include "core/base/mutex.h"
#include "core/base/text.h"
#include "core/base/words.h"
#include "core/formats/table/cells.h"
#include "core/formats/table/column_search.h"
#include "core/formats/table/data_rows.h"
#include "core/formats/table/grid.h"
#include "core/formats/table/loose_columns.h"
#include "core/formats/table/number_column.h"
#include "core/formats/table/pairings.h"
#include "core/formats/table/time_column.h"
#include "core/formats/table/vocabulary.h"

namespace patina {
namespace {

constexpr std::string_view kFilledFromAbove =
    "each empty cell was given the value above it, as for merged cells";

IsExpected any_called(const std::vector<std::string>& names) {
  return [&names](const Heading& heading) {
    return std::ranges::any_of(names,
                               [&](const auto& name) { return is_usual_header(heading, name); });
  };
}

}  // namespace

class Table::Impl {
 public:
  Impl(const std::string& path, const TableOptions& options,
       const std::vector<std::string>& expected)
      : grid(std::make_shared<InputFile>(path), options, any_called(expected)),
        columns(pairings(options.columns, "--column NAME=HEADER")),
        units(pairings(options.units, "--unit NAME=UNIT")),
        remarks(grid.remarks()),
        data(find_data_rows(grid, remarks)) {
    for (std::size_t column = 0; column < grid.layout().named_width(); ++column) {
      headers.push_back(grid.headings()[column].text);
    }
  }

  std::optional<std::size_t> find(std::string_view name) const {
    if (const auto header = paired_with(name, columns)) {
      return header->empty() ? std::nullopt : std::optional(grid.column_called(*header));
    }
    return search_column(grid, data.contents, name);
  }

  std::string written_unit(std::size_t column) const {
    const std::string& unit = grid.headings().at(column).unit;
    return unit.empty() ? unit_in_cells(grid, column) : unit;
  }

  // Whether the column's numbers could all be a spreadsheet's dates, or dates such as 20180514.
  bool numbers_fit_dates(std::size_t column) const {
    bool fit = true;
    grid.scan([&](const Row& row) {
      const std::optional<Numeral> numeral = parse_numeral(row.cell(column));
      fit = !numeral || is_serial(numeral->value) || parse_stamp(row.cell(column));
      return fit;
    });
    return fit;
  }

  // One result for each row, from `read`.
  template <class Read>
  auto map(std::size_t column, Read read) const {
    std::vector<decltype(read(Row{}))> results;
    results.reserve(data.lines.size());
    Grid::Cursor cursor = grid.rows();
    for (Row row; results.size() < data.lines.size();) {
      if (!cursor.next(row)) throw Error("{} changed while it was being read", grid.name());
      try {
        results.push_back(read(row));
      } catch (const BadCell& bad) {
        throw Error("{}: {}: {}", grid.where(row.line), printable(grid.headings().at(column).text),
                    bad.what());
      }
    }
    return results;
  }

  Grid grid;
  std::vector<Pairing> columns;
  std::vector<Pairing> units;
  std::vector<std::string> headers;

  Mutex mutex;
  Remarks remarks PATINA_GUARDED_BY(mutex);
  std::set<std::string> sought PATINA_GUARDED_BY(mutex);

  const DataRows data;
};

Table::Table(const std::string& path, const TableOptions& options,
             const std::vector<std::string>& expected)
    : impl_(std::make_unique<Impl>(path, options, expected)) {}

Table::~Table() = default;

const std::string& Table::name() const {
  return impl_->grid.name();
}

const TableOptions& Table::options() const {
  return impl_->grid.options();
}

std::size_t Table::rows() const {
  return impl_->data.lines.size();
}

const std::vector<std::string>& Table::headers() const {
  return impl_->headers;
}

const Heading& Table::heading(std::size_t column) const {
  return impl_->grid.headings().at(column);
}

Table::Content Table::content(std::size_t column) const {
  return impl_->data.contents.at(column);
}

std::string Table::unit(std::size_t column) const {
  for (const auto& [name, unit] : impl_->units) {
    if (impl_->find(name) == column) return unit;
  }
  return impl_->written_unit(column);
}

std::string Table::where(std::size_t row) const {
  return impl_->grid.where(impl_->data.lines.at(row));
}

std::optional<std::size_t> Table::find(std::string_view name) const {
  const MutexLock lock(impl_->mutex);
  impl_->sought.insert(key_of(name));
  const std::optional<std::size_t> column = impl_->find(name);
  // A column named "time" may be only a part of the date, or a label beside the true axis.
  if (column && name == "time" && !paired_with(name, impl_->columns) &&
      impl_->grid.headings()[*column].is_called("year") && impl_->headers.size() > 2 &&
      !TimeParts::is_part(impl_->grid, *column)) {
    impl_->remarks.warn("the year is taken as the time; --column time=HEADER names another column");
  }
  return column;
}

std::size_t Table::require(std::string_view name) const {
  if (const auto column = find(name)) return *column;
  refuse_missing({{std::string(name), std::nullopt}});
}

bool Table::is_chosen(std::string_view name) const {
  return paired_with(name, impl_->columns).has_value();
}

std::optional<std::string> Table::chosen_unit(std::string_view name) const {
  return paired_with(name, impl_->units);
}

void Table::refuse_missing(const std::vector<MissingColumn>& missing) const {
  impl_->grid.refuse_missing(missing);
}

std::vector<std::size_t> Table::time_columns(std::size_t column) const {
  const bool parted = content(column) == Content::dates || TimeParts::is_part(impl_->grid, column);
  return parted ? TimeParts(impl_->grid, column).columns() : std::vector{column};
}

std::vector<std::string> Table::texts(std::size_t column) const {
  return impl_->map(column, [column](const Row& row) {
    const std::string_view cell = row.cell(column);
    // Plain spaces are still there only if quotes kept them.
    const bool kept = cell.starts_with(' ') || cell.ends_with(' ');
    return std::string(without_formula_guard(kept ? cell : trim_cell(cell)));
  });
}

std::vector<std::string> Table::labels(std::size_t column) const {
  std::vector<std::optional<std::string>> cells;
  for (const std::string& text : texts(column)) {
    cells.push_back(text.empty() ? std::nullopt : std::optional(with_single_spaces(text)));
  }
  const auto gap =
      std::ranges::find_if_not(cells, [](const auto& cell) { return cell.has_value(); });
  if (gap != cells.end()) {
    warn(fmt::format(
        "{}: {}: {}", where(gap - cells.begin()), printable(heading(column).text),
        fill_merged(cells) ? kFilledFromAbove : "the rows with no name are kept together"));
  }
  std::vector<std::string> names;
  names.reserve(cells.size());
  for (const auto& cell : cells) names.push_back(cell.value_or(""));
  if (const auto rows = rows_spelt_alike(names)) {
    warn(fmt::format("{}: {} is kept apart from {}, though they differ only in spelling",
                     where(rows->second), in_quotes(names[rows->second]),
                     in_quotes(names[rows->first])));
  }
  return names;
}

std::vector<std::optional<double>> Table::measurements(std::size_t column) const {
  const MutexLock lock(impl_->mutex);
  NotedColumn reader(impl_->grid, column, impl_->written_unit(column), rows(), impl_->remarks);
  return impl_->map(column, [&reader](const Row& row) { return reader.read(row); });
}

std::vector<std::optional<double>> Table::numbers(std::size_t column) const {
  const MutexLock lock(impl_->mutex);
  NumberColumn reader(impl_->grid, column, impl_->remarks);
  return impl_->map(column, [&reader](const Row& row) { return reader.read(row); });
}

std::vector<std::optional<double>> Table::celsius(std::size_t column) const {
  const Heading& heading = impl_->grid.headings().at(column);
  const std::string written = unit(column);
  const std::optional<Unit> found =
      written.empty()
          ? heading.unit_in_name(kTemperatureUnits).value_or(standard_unit(kTemperatureUnits))
          : parse_unit(kTemperatureUnits, written);
  if (!found) {
    throw Error("{}: {}: {} is not a unit of temperature; give --unit temperature={}",
                impl_->grid.name(), printable(heading.text), in_quotes(written),
                unit_choices(kTemperatureUnits));
  }
  const MutexLock lock(impl_->mutex);
  NumberColumn reader(impl_->grid, column, impl_->remarks, NumberColumn::Range::below_thousand);
  return impl_->map(column, [&](const Row& row) {
    const std::optional<double> value = reader.read(row);
    return value ? std::optional(found->to_standard(*value)) : std::nullopt;
  });
}

std::vector<std::optional<Time>> Table::times(std::size_t column) const {
  const MutexLock lock(impl_->mutex);
  TimeColumn reader(impl_->grid, column, impl_->remarks);
  reader.take_months();
  return impl_->map(column, [&reader](const Row& row) { return reader.read(row); });
}

Table::Axis Table::axis(std::size_t column) const {
  if (time_columns(column).size() == 1 && content(column) != Content::dates) {
    const bool headed_as_dates = mentions_term(heading(column).name, terms_for("date"));
    const bool fit = content(column) == Content::numbers && impl_->numbers_fit_dates(column);
    if (!fit || !(headed_as_dates || chosen_unit("time") == "date")) {
      if (headed_as_dates) {
        warn("the dates are plain numbers, so they are taken as times with an unknown unit");
      } else if (fit && names_term(heading(column).text, terms_for("time"))) {
        warn(
            "the times were taken as plain numbers, but look like a spreadsheet's dates; if they "
            "are, give --unit time=date");
      }
      return {numbers(column)};
    }
  }

  std::vector<std::optional<Time>> dates = times(column);
  if (fill_merged(dates)) {
    warn(fmt::format("{}: {}: {}", name(), printable(heading(column).text), kFilledFromAbove));
  }
  Axis axis;
  for (const std::optional<Time>& date : dates) {
    if (date && (!axis.origin || *date < *axis.origin)) axis.origin = date;
  }
  for (const std::optional<Time>& date : dates) {
    axis.values.push_back(date ? std::optional(to_days(*date - *axis.origin)) : std::nullopt);
  }
  return axis;
}

void Table::warn(std::string text) const {
  const MutexLock lock(impl_->mutex);
  impl_->remarks.warn(std::move(text));
}

std::vector<std::string> Table::warnings() const {
  const MutexLock lock(impl_->mutex);
  std::vector<std::string> warnings = impl_->remarks.warnings;
  for (const auto& [name, header] : impl_->columns) {
    if (impl_->sought.contains(key_of(name)) || key_of(name) == "date") continue;
    warnings.push_back(
        fmt::format("--column {} was not used: this command needs no column called {}",
                    printable(fmt::format("{}={}", name, header)), in_quotes(name)));
  }
  return warnings;
}

}  // namespace patina
