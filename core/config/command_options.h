#pragma once

// The options by which both programs are told their configuration.

#include "core/arguments/command.h"
#include "core/config/load.h"

namespace patina::cli {

inline void add_settings_options(Command& command, ConfigSources& sources) {
  command.option("--config", sources.file, "A TOML configuration").shown_as("FILE");
  command
      .option("--set", sources.overrides,
              "One setting; may be repeated. `patinad --check` lists them")
      .shown_as("KEY=VALUE");
  command
      .shorthand("--profile", "profile", sources.overrides,
                 "Where the sensors are; by default outdoor")
      .one_of(kProfileNames);
}

inline void add_setup_options(Command& command, ConfigSources& sources) {
  add_settings_options(command, sources);
  command.option("--model", sources.model, "A model from `patina fit`").shown_as("FILE");
  command
      .option("--panels", sources.panels,
              "Each panel's coating, age and limits; for fit and backtest, its failure time")
      .shown_as("FILE");
}

}  // namespace patina::cli
