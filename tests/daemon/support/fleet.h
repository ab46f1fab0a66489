#pragma once

#include <stdexcept>
#include <string>

#include "tests/support/process.h"

namespace patina::test {

// Simulates chamber platforms (chamber-01, …) into `folder`, and gives the folder of their logs.
inline std::string simulate_logs(const Scratch& folder, int platforms, int days) {
  const Finished finished =
      run_patina({"simulate", "-o", folder.path("fleet"), "--profile", "chamber", "--platforms",
                  std::to_string(platforms), "--days", std::to_string(days), "--interval", "15m"});
  if (finished.status != 0) throw std::runtime_error(finished.err);
  return folder.path("fleet/logs");
}

}  // namespace patina::test
