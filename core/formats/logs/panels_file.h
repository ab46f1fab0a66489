#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/domain/panel_entry.h"
#include "core/formats/table/table_options.h"

namespace patina {

struct PanelsFile {
  std::vector<PanelEntry> panels;  // Sorted by platform, then panel.
  // One for each panel, empty where it was sound at the end of its log. Present only if asked for
  // and the file has the column.
  std::optional<std::vector<std::optional<Time>>> failure_times;
  std::vector<std::string> warnings;
};

// Only calibration and backtests may look at the answers.
enum class FailureTimes { ignore, read };

PanelsFile read_panels_file(const std::string& path, const TableOptions& options,
                            FailureTimes failure_times);

}  // namespace patina
