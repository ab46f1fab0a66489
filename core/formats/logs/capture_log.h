#pragma once

// Logs that are MQTT messages. They go through the daemon's own decoder.

#include <memory>
#include <string>

#include "core/formats/logs/log_reader.h"
#include "core/formats/payloads/decoder.h"
#include "core/formats/table/input_file.h"

namespace patina {

PlatformNames platforms_in_capture(SharedFile file, const DecoderOptions& options);

// `timezone` is that of --timezone, and may be empty. `findings` must outlive the reader.
std::unique_ptr<LogReader> read_capture_log(SharedFile file, const DecoderOptions& options,
                                            const std::string& timezone, LogFindings& findings);

}  // namespace patina
