#include <utility>

#include <freexl.h>

#include "core/base/text.h"
#include "core/formats/table/stored_workbook.h"

namespace patina {
namespace {

using XlsHandle = std::unique_ptr<const void, int (*)(const void*)>;

unsigned info_of(const XlsHandle& book, unsigned short what) {
  unsigned value = 0;
  freexl_get_info(book.get(), what, &value);
  return value;
}

StoredWorkbook::Cell xls_cell(const XlsHandle& book, unsigned row, unsigned short column) {
  FreeXL_CellValue cell{};
  if (freexl_get_cell_value(book.get(), row, column, &cell) != FREEXL_OK) return {};
  // NOLINTBEGIN(cppcoreguidelines-pro-type-union-access): FreeXL gives a tagged union.
  switch (cell.type) {
    case FREEXL_CELL_INT:
      return {column, std::to_string(cell.value.int_value), true};
    case FREEXL_CELL_DOUBLE:
      return {column, format_number(cell.value.double_value), true};
    case FREEXL_CELL_TEXT:
    case FREEXL_CELL_SST_TEXT:
    case FREEXL_CELL_DATE:
    case FREEXL_CELL_DATETIME:
    case FREEXL_CELL_TIME:
      return {column, cell.value.text_value != nullptr ? cell.value.text_value : ""};
    default:
      return {};
  }
  // NOLINTEND(cppcoreguidelines-pro-type-union-access)
}

StoredWorkbook::StoredSheet xls_sheet(const XlsHandle& book, unsigned short index) {
  const char* name = nullptr;
  freexl_get_worksheet_name(book.get(), index, &name);
  StoredWorkbook::StoredSheet sheet{{name != nullptr ? name : ""}};
  unsigned rows = 0;
  unsigned short columns = 0;
  if (freexl_select_active_worksheet(book.get(), index) != FREEXL_OK) return sheet;
  freexl_worksheet_dimensions(book.get(), &rows, &columns);
  for (unsigned row = 0; row < rows; ++row) {
    StoredWorkbook::StoredRow stored{row + 1};
    for (unsigned short column = 0; column < columns; ++column) {
      StoredWorkbook::Cell cell = xls_cell(book, row, column);
      if (!cell.text.empty()) stored.cells.push_back(std::move(cell));
    }
    if (!stored.cells.empty()) sheet.rows.push_back(std::move(stored));
  }
  return sheet;
}

}  // namespace

std::unique_ptr<Workbook> read_xls(const InputFile& file) {
  const void* opened = nullptr;
  const int status = freexl_open(file.path_to_bytes().c_str(), &opened);
  const XlsHandle book(opened, freexl_close);
  // An .xlsx with a password is the same kind of container, with no .xls workbook inside it.
  if (status != FREEXL_OK || info_of(book, FREEXL_BIFF_PASSWORD) == FREEXL_BIFF_OBFUSCATED) {
    throw Error(
        "{} is damaged, protected by a password, or not a workbook: save it as .xlsx or CSV",
        file.name());
  }
  std::vector<StoredWorkbook::StoredSheet> sheets;
  for (unsigned index = 0; index < info_of(book, FREEXL_BIFF_SHEET_COUNT); ++index) {
    sheets.push_back(xls_sheet(book, static_cast<unsigned short>(index)));
  }
  return std::make_unique<StoredWorkbook>(
      std::move(sheets), info_of(book, FREEXL_BIFF_DATEMODE) == FREEXL_BIFF_DATEMODE_1904,
      "formulas in an .xls file are read as empty cells; if it has any, save it as .xlsx");
}

}  // namespace patina
