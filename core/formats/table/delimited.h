#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>

#include "core/formats/table/line_reader.h"
#include "core/formats/table/row.h"

namespace patina {

// The rows of CSV (RFC 4180) with any separator. Spaces around a cell are dropped unless they are
// within its quotes. A quote that is never closed spoils its own line and no more.
class DelimitedReader : public RowReader {
 public:
  DelimitedReader(SharedFile file, char separator);

  bool next(Row& row) override;
  bool met_windows_1252() const { return lines_.met_windows_1252(); }

 private:
  enum class Quotes : std::uint8_t { closed, open, stray };
  struct HeldLine {
    std::string text;
    std::size_t number = 0;
    Flaw flaw = Flaw::none;
  };

  std::optional<Line> next_line();
  Quotes split_cells(std::string_view text, Row& row);
  Quotes take_quoted(std::string_view& rest, Row& row);
  void continue_on_next_lines(std::string_view first, Row& row);

  LineReader lines_;
  char separator_;
  std::deque<HeldLine> put_back_;
  HeldLine held_;
  std::string joined_;
  std::string unquoted_;
};

}  // namespace patina
