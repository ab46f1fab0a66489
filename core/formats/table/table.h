#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/time.h"
#include "core/formats/table/table_options.h"

namespace patina {

// A small table, read whole, however it was saved. Every method throws an Error that names the
// file, the line, the column and the cause. An empty, NaN or N/A cell gives no value.
class Table {
 public:
  // A column of either dates or plain numbers, such as cycles or months.
  struct Axis {
    std::vector<std::optional<double>> values;  // For dates, days since `origin`.
    std::optional<Time> origin;                 // For dates, the earliest.
  };

  // The `expected` column names help to tell the header from titles and from rows of text.
  Table(const std::string& path, const TableOptions& options,
        const std::vector<std::string>& expected = {"time", "value"});
  ~Table();

  std::size_t rows() const;
  const std::vector<std::string>& headers() const;
  // The unit that the header or the units row gives, as written; or nothing.
  std::string unit(std::size_t column) const;
  std::string where(std::size_t row) const;  // "file.csv:12"

  // By --column NAME=HEADER, else by the header in any case and spacing, without its unit.
  // A time may also be headed "date" or the like, and a temperature "temp".
  std::optional<std::size_t> find(std::string_view name) const;
  std::size_t require(std::string_view name) const;

  std::vector<std::string> texts(std::size_t column) const;
  std::vector<std::optional<double>> numbers(std::size_t column) const;
  std::vector<std::optional<double>> celsius(std::size_t column) const;  // From the column's unit.
  std::vector<std::optional<Time>> times(std::size_t column) const;
  Axis axis(std::size_t column) const;

  // What the user must know of what has been read so far: an assumed zone, a cut-off line.
  std::vector<std::string> warnings() const;

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace patina
