#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/formats/table/input_file.h"
#include "core/formats/table/layout.h"
#include "core/formats/table/row.h"
#include "core/formats/table/table_options.h"

namespace patina {

class Workbook;

// A table in a file, however it was saved: its headings, and any number of passes over its rows.
// It holds none of them, so memory does not grow with the file. Threads may share it.
class Grid {
 public:
  // One pass over the rows of data, without empty rows and repeats of the header.
  class Cursor {
   public:
    bool next(Row& row);

   private:
    friend class Grid;
    Cursor(std::unique_ptr<RowReader> rows, const Layout& layout)
        : rows_(std::move(rows)), layout_(&layout) {}

    std::unique_ptr<RowReader> rows_;
    const Layout* layout_;
  };

  // Throws an Error if the file holds no table, or several to choose from.
  Grid(SharedFile file, TableOptions options, const IsExpected& is_expected);
  Grid(const Grid&) = delete;
  Grid& operator=(const Grid&) = delete;
  ~Grid();

  const std::string& name() const { return name_; }  // "file.csv" or "book.xlsx[Sheet1]"
  std::string where(std::size_t line) const;
  const TableOptions& options() const { return options_; }
  const Layout& layout() const { return layout_; }
  const std::vector<Heading>& headings() const { return layout_.headings; }
  char separator() const { return separator_; }  // Zero for a workbook.
  bool counts_days_from_1904() const;
  const Remarks& remarks() const { return remarks_; }

  Cursor rows() const;
  // Visits the rows that are surely whole, for as long as `visit` returns true.
  void scan(const std::function<bool(const Row&)>& visit) const;
  // Why the row's cells cannot be matched with the headings, if they cannot.
  std::optional<std::string> misfit(const Row& row) const;
  bool is_short(const Row& row) const { return separator_ != 0 && row.cells.size() < width_; }

  // The column that the user means: by its header, or its number from 1. Throws if there is none.
  std::size_t column_called(std::string_view header) const;
  // An Error that lists the `columns` that could each be `name`, and says how to choose.
  [[noreturn]] void refuse_choice(std::string_view name,
                                  const std::vector<std::size_t>& columns) const;
  // One Error that names all the columns that are needed and absent, with the options to add.
  [[noreturn]] void refuse_missing(const std::vector<MissingColumn>& missing) const;
  std::string list_headers() const;

 private:
  void open_text(const IsExpected& is_expected);
  void open_workbook(const IsExpected& is_expected);

  SharedFile file_;
  std::string name_;
  TableOptions options_;
  char separator_ = 0;
  std::unique_ptr<Workbook> workbook_;
  std::size_t sheet_ = 0;
  Layout layout_;
  std::size_t width_ = 0;
  Remarks remarks_;
};

}  // namespace patina
