#pragma once

#include <cstdio>
#include <string>
#include <vector>

#include "core/domain/input.h"
#include "core/formats/table/cells.h"  // csv_cell(), for those who write other tables.

namespace patina {

// Writes the canonical log, which reads back as exactly the same times, numbers and names.
// It throws an Error if the stream fails; flushing and closing that is left to the caller.
class CanonicalWriter {
 public:
  // Writes the header, with a column for each of `panels` in that order.
  CanonicalWriter(std::FILE* stream, std::vector<std::string> panels);

  // Each of its currents must belong to one of the panels.
  void write(const Reading& reading);

 private:
  void append(const std::optional<double>& value);
  void end_line();

  std::FILE* stream_;
  std::vector<std::string> panels_;
  std::vector<std::optional<double>> currents_;
  std::string line_;
};

}  // namespace patina
