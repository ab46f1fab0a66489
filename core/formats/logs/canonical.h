#pragma once

#include <cstdio>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/domain/input.h"
#include "core/formats/table/cells.h"  // csv_cell(), for those who write other tables.

namespace patina {

// The columns that a canonical log needs beyond those of the core channels.
struct FurtherColumns {
  std::set<std::pair<std::size_t, std::string>> columns;  // Each is a channel's index and a panel.

  void add(const Reading& reading);
};

// Writes the canonical log, which reads back as exactly the same times, numbers and names.
// It throws an Error if the stream fails; flushing and closing that is left to the caller.
class CanonicalWriter {
 public:
  // Writes the header, with a column of current for each of `panels` in that order. A log
  // of several platforms begins with a column that names them.
  CanonicalWriter(std::FILE* stream, const std::vector<std::string>& panels,
                  const FurtherColumns& further = {}, bool names_platforms = false);

  bool has_column(const Channel& channel, std::string_view panel) const;
  // Each of the reading's values must have a column.
  void write(const Reading& reading, std::string_view platform = {});

 private:
  using Column = std::pair<const Channel*, std::string>;  // The panel is empty for the platform.

  std::size_t find_column(const Channel& channel, std::string_view panel, std::size_t from) const;
  void append(const std::optional<double>& value);
  void end_line();

  std::FILE* stream_;
  bool names_platforms_;
  std::vector<Column> columns_;
  std::vector<std::optional<double>> cells_;
  std::string line_;
};

}  // namespace patina
