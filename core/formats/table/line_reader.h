#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "core/formats/table/input_file.h"
#include "core/formats/table/row.h"

namespace patina {

struct Line {
  std::string_view text;  // It lasts until the next line is read.
  std::size_t number = 0;
  Flaw flaw = Flaw::none;
};

// One pass over a text file, as lines of UTF-8 without their ends. The file may be UTF-8 or UTF-16,
// with any line ends; a line that is neither is taken as Windows-1252.
class LineReader {
 public:
  explicit LineReader(SharedFile file);  // Throws an Error if it is not text.
  ~LineReader();

  std::optional<Line> next();
  bool met_windows_1252() const { return windows_1252_ != nullptr; }

 private:
  class Recoder;

  bool append(std::string block);
  void unify_line_ends(std::string& block);
  std::string_view as_utf8(std::string_view line);

  std::string name_;
  BlockReader blocks_;
  std::unique_ptr<Recoder> utf16_;
  std::unique_ptr<Recoder> windows_1252_;
  std::string buffer_;
  std::size_t start_ = 0;  // Of the next line in the buffer.
  std::string recoded_;
  std::size_t number_ = 0;
  bool ascii_ = true;  // The whole buffer is.
  bool after_return_ = false;
  bool ended_ = false;
};

}  // namespace patina
