#pragma once

// Each adds its subcommand to `parent`, and is defined in the file of the same name.

#include "tools/cli/command.h"

namespace patina::cli {

[[gnu::weak]] void add_replay(Command& parent);
[[gnu::weak]] void add_read(Command& parent);
[[gnu::weak]] void add_simulate(Command& parent);
[[gnu::weak]] void add_fit(Command& parent);
[[gnu::weak]] void add_backtest(Command& parent);
[[gnu::weak]] void add_backtest_metal_loss(Command& parent);
[[gnu::weak]] void add_backtest_growth(Command& parent);
[[gnu::weak]] void add_analyze_hawkes(Command& parent);
[[gnu::weak]] void add_analyze_metal_loss(Command& parent);
[[gnu::weak]] void add_analyze_growth(Command& parent);
[[gnu::weak]] void add_analyze_thickness(Command& parent);
[[gnu::weak]] void add_analyze_surface(Command& parent);
[[gnu::weak]] void add_report(Command& parent);
[[gnu::weak]] void add_status(Command& parent);
[[gnu::weak]] void add_export(Command& parent);
[[gnu::weak]] void add_check(Command& parent);
[[gnu::weak]] void add_backup(Command& parent);
[[gnu::weak]] void add_admit(Command& parent);
[[gnu::weak]] void add_void(Command& parent);
[[gnu::weak]] void add_retire(Command& parent);

}  // namespace patina::cli
