#pragma once

#include "core/base/parallel.h"
#include "core/calibration/fleet.h"
#include "core/engine/setup.h"
#include "tools/simulator/simulated_platform.h"

namespace patina::test {

// What `patina simulate` writes and `patina fit` reads, without the files.
struct SimulatedFleet {
  Fleet fleet;
  Setup setup;

  SimulatedFleet(const simulator::FleetOptions& options, std::size_t platforms)
      : setup(Setup::built_in(options.profile)) {
    fleet.platforms.resize(platforms);
    std::vector<std::vector<simulator::TruePanel>> truths(platforms);
    parallel_for(platforms, [&](std::size_t i) {
      simulator::SimulatedPlatform platform(options, static_cast<int>(i));
      // Padded, so that the panels come out sorted.
      PlatformLog& log = fleet.platforms[i] = PlatformLog("p" + std::to_string(1000 + i));
      while (const Reading* reading = platform.next()) log.add(*reading);
      log.finish();
      truths[i] = platform.panels();
    });
    for (std::size_t i = 0; i < platforms; ++i) {
      for (const auto& [name, coating, failure_time] : truths[i]) {
        setup.panels.push_back({fleet.platforms[i].name(), name, coating});
        fleet.failure_times[{fleet.platforms[i].name(), name}] = failure_time;
      }
    }
  }
};

}  // namespace patina::test
