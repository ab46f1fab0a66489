#include "core/formats/table/grid.h"

#include <algorithm>
#include <tuple>
#include <utility>

#include "core/base/missing_options.h"
#include "core/base/text.h"
#include "core/formats/table/cells.h"
#include "core/formats/table/delimited.h"
#include "core/formats/table/pairings.h"
#include "core/formats/table/stamp.h"
#include "core/formats/table/workbook.h"

namespace patina {
namespace {

constexpr std::size_t kMaxListedHeaders = 24;

std::optional<std::size_t> position_from_one(std::string_view text, std::size_t count) {
  const auto number = parse_number(text);
  if (!number || !std::ranges::all_of(text, is_digit)) return std::nullopt;
  if (*number < 1 || *number > static_cast<double>(count)) return std::nullopt;
  return static_cast<std::size_t>(*number) - 1;
}

std::string list_in_quotes(std::vector<std::string> names) {
  for (std::string& name : names) name = in_quotes(name);
  return join(names, ", ");
}

std::size_t sheet_called(const std::string& wanted, const Workbook& book, const std::string& file) {
  std::vector<std::string> names;
  for (const Workbook::Sheet& sheet : book.sheets()) {
    if (to_lower(trim(sheet.name)) == to_lower(trim(wanted))) return names.size();
    names.push_back(sheet.name);
  }
  if (const auto position = position_from_one(wanted, names.size())) return *position;
  throw Error("{} has no sheet {}; --sheet takes one of {}", file, in_quotes(wanted),
              list_in_quotes(names));
}

// The only visible sheet that looks like what is wanted.
std::size_t only_sheet(const Workbook& book, const IsExpected& is_expected,
                       const std::string& file) {
  std::vector<std::string> names;
  std::size_t found = 0;
  std::size_t best = 0;
  const std::vector<Workbook::Sheet> sheets = book.sheets();
  for (std::size_t i = 0; i < sheets.size(); ++i) {
    const auto layout = sheets[i].hidden ? std::nullopt : find_layout(*book.rows(i), is_expected);
    if (!layout) continue;
    const std::size_t promise = (layout->expected > 0 ? 2 : 0) + (layout->values > 0 ? 1 : 0);
    if (promise < best) continue;
    if (promise > std::exchange(best, promise)) names.clear();
    names.push_back(sheets[i].name);
    found = i;
  }
  if (names.empty()) throw Error("{}: no sheet holds a table with a header", file);
  if (names.size() == 1) return found;
  throw Error("{}: {} sheets hold tables; choose with --sheet: {}", file, names.size(),
              list_in_quotes(names));
}

void check_options(const TableOptions& options) {
  const std::string& order = options.date_order;
  if (!order.empty() && !date_order_named(order)) {
    throw UsageError("--date-order takes dmy, mdy or ymd, not {}", in_quotes(order));
  }
  if (!options.decimal.empty() && options.decimal != "point" && options.decimal != "comma") {
    throw UsageError("--decimal takes point or comma, not {}", in_quotes(options.decimal));
  }
}

}  // namespace

bool Grid::Cursor::next(Row& row) {
  const auto repeats = [&row](const std::vector<std::string>& head) {
    return std::ranges::equal(row.cells, head);
  };
  while (rows_->next(row)) {
    if (row.line <= layout_->last_head_line || is_filler(row)) continue;
    if (std::ranges::none_of(layout_->head, repeats)) return true;
  }
  return false;
}

Grid::Grid(SharedFile file, TableOptions options, const IsExpected& is_expected)
    : file_(std::move(file)), name_(file_->name()), options_(std::move(options)) {
  check_options(options_);
  const std::vector<Pairing> named = pairings(options_.columns, "--column NAME=HEADER");
  const IsExpected is_wanted = [&](const Heading& heading) {
    const auto names_it = [&](const Pairing& pair) { return heading.is_called(pair.value); };
    return is_expected(heading) || std::ranges::any_of(named, names_it);
  };
  if (Workbook::is_one(*file_)) {
    open_workbook(is_wanted);
  } else {
    open_text(is_wanted);
  }
  width_ = layout_.named_width();
  if (layout_.titles > 0) {
    remarks_.notes.push_back(fmt::format("skipped {} above the header on line {}",
                                         count_of(layout_.titles, "row"), layout_.header_line));
  }
  if (layout_.units_line > 0) {
    remarks_.notes.push_back(fmt::format("took line {} as units", layout_.units_line));
  }
}

Grid::~Grid() = default;

void Grid::open_text(const IsExpected& is_expected) {
  const auto merit = [](const Layout& layout) {
    return std::tuple(layout.expected, layout.values, layout.full_rows);
  };
  const std::string start = BlockReader(file_).next();
  bool recoded = false;
  for (const char separator : {',', ';', '\t', '|'}) {
    // A lone column may have decimal commas, and then any other separator is right.
    const bool lone_column = separator == ';' && layout_.headings.size() <= 1;
    if (separator != ',' && !lone_column && start.find(separator) == std::string::npos) continue;
    DelimitedReader reader(file_, separator);
    std::optional<Layout> layout = find_layout(reader, is_expected);
    recoded = reader.met_windows_1252();
    if (!layout || (separator_ != 0 && merit(*layout) <= merit(layout_))) continue;
    layout_ = std::move(*layout);
    separator_ = separator;
  }
  if (separator_ == 0) {
    if (trim(start).size() <= 3) throw NoTable("{} is empty", name_);
    throw NoTable("{} has no header: add a first line that names the columns", name_);
  }
  if (recoded) remarks_.warn(fmt::format("{} is not UTF-8, and was read as Windows-1252", name_));
}

void Grid::open_workbook(const IsExpected& is_expected) {
  workbook_ = Workbook::open(*file_);
  if (const std::string caveat = workbook_->caveat(); !caveat.empty()) {
    remarks_.warn(fmt::format("{}: {}", name_, caveat));
  }
  sheet_ = options_.sheet.empty() ? only_sheet(*workbook_, is_expected, name_)
                                  : sheet_called(options_.sheet, *workbook_, name_);
  name_ += fmt::format("[{}]", printable(workbook_->sheets()[sheet_].name));
  std::optional<Layout> layout = find_layout(*workbook_->rows(sheet_), is_expected);
  if (!layout) throw Error("{} holds no table with a header", name_);
  layout_ = std::move(*layout);
}

std::string Grid::where(std::size_t line) const {
  return fmt::format("{}:{}", name_, line);
}

bool Grid::counts_days_from_1904() const {
  return workbook_ && workbook_->counts_days_from_1904();
}

Grid::Cursor Grid::rows() const {
  if (workbook_) return {workbook_->rows(sheet_), layout_};
  return {std::make_unique<DelimitedReader>(file_, separator_), layout_};
}

void Grid::scan(const std::function<bool(const Row&)>& visit) const {
  Cursor cursor = rows();
  for (Row row; cursor.next(row);) {
    if (!misfit(row) && !visit(row)) return;
  }
}

std::optional<std::string> Grid::misfit(const Row& row) const {
  if (row.flaw == Flaw::open_quote) return "a quote is opened and never closed";
  if (row.flaw == Flaw::cut_off) return "the gzip data is cut off here";
  if (separator_ == 0) return std::nullopt;  // A workbook's cells cannot slip.
  std::size_t extent = row.cells.size();
  while (extent > headings().size() && row.cells[extent - 1].empty()) --extent;
  if (extent <= headings().size()) return std::nullopt;
  return fmt::format("the row has {} cells and the header {}{}", extent, headings().size(),
                     separator_ == ',' ? "; a comma within a cell needs quotes" : "");
}

std::size_t Grid::column_called(std::string_view header) const {
  std::vector<std::size_t> exact;
  std::vector<std::size_t> whole;
  std::vector<std::size_t> named;
  for (std::size_t column = 0; column < headings().size(); ++column) {
    const Heading& heading = headings()[column];
    if (heading.text == header) exact.push_back(column);
    if (!heading.is_called(header)) continue;
    (key_of(heading.text) == key_of(header) ? whole : named).push_back(column);
  }
  for (const auto* columns : {&exact, &whole, &named}) {
    if (columns->size() == 1) return columns->front();
    if (columns->empty()) continue;
    throw Error("{}: columns {} and {} are both called {}; give --column the number of one", name_,
                (*columns)[0] + 1, (*columns)[1] + 1, in_quotes(header));
  }
  if (const auto position = position_from_one(header, headings().size())) return *position;
  throw Error("{} has no column {}; it has {}", name_, in_quotes(header), list_headers());
}

void Grid::refuse_choice(std::string_view name, const std::vector<std::size_t>& columns) const {
  std::vector<std::string> choices;
  choices.reserve(columns.size());
  for (const std::size_t column : columns) {
    choices.push_back(fmt::format("--column {}={} for {}", printable(name), column + 1,
                                  in_quotes(headings()[column].text)));
  }
  throw Error("{}: {} columns could be {}; choose with {}", name_, columns.size(), printable(name),
              join(choices, ", or "));
}

void Grid::refuse_missing(const std::vector<MissingColumn>& missing) const {
  std::vector<std::string> names;
  std::vector<std::string> options;
  std::vector<std::string> arguments;
  for (const auto& [name, likely] : missing) {
    names.push_back(in_quotes(name));
    options.push_back(fmt::format("--column {}=HEADER", printable(name)));
    std::string header = likely ? headings()[*likely].text : "HEADER";
    // A column's number stands in for a header that is not unique, or is hard to type.
    if (likely && (printable(header) != header ||
                   std::ranges::count(headings(), header, &Heading::text) > 1)) {
      header = std::to_string(*likely + 1);
    }
    arguments.insert(arguments.end(), {"--column", fmt::format("{}={}", name, header)});
  }
  const std::string cause =
      fmt::format("{} has no column {}; name {} with {}. It has {}", name_, join(names, " and no "),
                  missing.size() == 1 ? "one" : "them", join(options, " "), list_headers());
  throw MissingOptions(cause, std::move(arguments));
}

std::string Grid::list_headers() const {
  std::vector<std::string> texts;
  for (const Heading& heading : headings()) {
    if (texts.size() == kMaxListedHeaders) return list_in_quotes(texts) + " and more";
    if (!heading.text.empty()) texts.push_back(heading.text);
  }
  return list_in_quotes(texts);
}

}  // namespace patina
