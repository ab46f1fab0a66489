#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/formats/logs/channel_names.h"
#include "core/formats/table/grid.h"

namespace patina {

struct Channel {
  std::size_t column = 0;
  Role role = Role::rh;
  std::string panel;  // For a current; empty if the panel column gives it.
  Unit unit;

  std::string name() const;  // As the canonical log has it.
};

// Which column of a log is what.
struct LogColumns {
  std::size_t time = 0;
  std::optional<std::size_t> platform;
  std::optional<std::size_t> panel;
  std::vector<Channel> channels;  // By role.
};

// By --column and then by the headers. Throws an Error that names the option if that is not enough.
LogColumns find_log_columns(const Grid& grid);

// By --unit and then by the header. Throws an Error if the unit is unknown, or the values belie it.
Unit unit_of(const Grid& grid, const Channel& channel, Remarks& remarks);

}  // namespace patina
