#pragma once

#include <optional>

#include "core/formats/logs/log_columns.h"
#include "core/formats/table/number_column.h"

namespace patina {

// Reads one column of a log as values that a sensor can have given, in the standard unit.
class ChannelReader {
 public:
  ChannelReader(const Grid& grid, Channel channel, Remarks& remarks);

  const Channel& channel() const { return channel_; }
  // Nothing for a missing value. Throws BadCell.
  std::optional<double> read(const Row& row);

 private:
  std::optional<double> read_with_own_unit(const Row& row);
  void check_last_number(const Row& row);

  const Grid* grid_;
  Channel channel_;
  Remarks* remarks_;
  NumberColumn numbers_;
  std::optional<std::string> (*check_)(double);
};

}  // namespace patina
