#pragma once

#include <optional>
#include <vector>

#include "core/config/config.h"
#include "core/domain/record.h"
#include "core/formats/logs/logs.h"

namespace patina::cli {

struct PublishOptions {
  Time until = kDusk;
  std::optional<double> speed;  // Times real time. Without it, as fast as receipts come.
  Duration timeout = 30 * kSecond;
};

// Gives a record for each platform, once the daemon has everything: what its receipts add up to.
std::vector<Record> publish_logs(const Logs& logs, const Config& config,
                                 const PublishOptions& options);

}  // namespace patina::cli
