#pragma once

#include <vector>

#include "core/formats/table/column_search.h"
#include "core/formats/table/grid.h"

namespace patina {

// The rows of a table that hold data. Notes and totals below them are left out.
struct DataRows {
  std::vector<std::size_t> lines;
  std::vector<Table::Content> contents;  // By column.
};

// Throws an Error if a row's cells cannot be matched with the headings.
DataRows find_data_rows(const Grid& grid, Remarks& remarks);

}  // namespace patina
