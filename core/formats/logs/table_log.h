#pragma once

// Logs that are tables: the canonical CSV, loggers' exports, workbooks.

#include <memory>

#include "core/formats/logs/log_reader.h"
#include "core/formats/table/input_file.h"
#include "core/formats/table/table_options.h"

namespace patina {

PlatformNames platforms_in_table(SharedFile file, const TableOptions& options);

// `findings` must outlive the reader.
std::unique_ptr<LogReader> read_table_log(SharedFile file, const TableOptions& options,
                                          LogFindings& findings);

}  // namespace patina
