#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "core/formats/table/input_file.h"
#include "core/formats/table/row.h"
#include "core/formats/table/xml_part.h"

namespace patina {

// An Excel workbook (ECMA-376, .xlsx). Its sheets are streamed; its compressed bytes and its shared
// strings are held in memory.
class Workbook {
 public:
  struct Sheet {
    std::string name;
    std::string path;
    bool hidden = false;
  };
  // How a cell's style shows its number.
  enum class Format : std::uint8_t { number, percent, date };

  static bool is_zip(const InputFile& file) { return file.read(0, 4) == "PK\x03\x04"; }
  explicit Workbook(const InputFile& file);

  const std::vector<Sheet>& sheets() const { return sheets_; }
  bool counts_days_from_1904() const { return from_1904_; }
  // Dates come as ISO 8601 without a zone, and formulas as their saved results.
  // The workbook must outlive the reader.
  std::unique_ptr<RowReader> rows(std::size_t sheet) const;

 private:
  class SheetReader;

  ZipArchive archive_;
  std::vector<Sheet> sheets_;
  std::vector<std::string> strings_;
  std::vector<Format> formats_;  // By style.
  bool from_1904_ = false;
};

}  // namespace patina
