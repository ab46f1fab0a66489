#pragma once

// Each adds its subcommand to `parent`, and is defined in the file of that name; the last four
// share corrections.cpp.

#include "core/arguments/command.h"

namespace patina::cli {

void add_replay(Command& parent);
void add_read(Command& parent);
void add_simulate(Command& parent);
void add_fit(Command& parent);
void add_fit_populations(Command& parent);
void add_backtest(Command& parent);
void add_backtest_metal_loss(Command& parent);
void add_backtest_growth(Command& parent);
void add_analyze_hawkes(Command& parent);
void add_analyze_metal_loss(Command& parent);
void add_analyze_growth(Command& parent);
void add_analyze_thickness(Command& parent);
void add_analyze_surface(Command& parent);
void add_exposure(Command& parent);
void add_plan(Command& parent);
void add_report(Command& parent);
void add_status(Command& parent);
void add_export(Command& parent);
void add_check(Command& parent);
void add_backup(Command& parent);
void add_record(Command& parent);
void add_acknowledge(Command& parent);
void add_rename(Command& parent);
void add_admit(Command& parent);
void add_void(Command& parent);
void add_trust(Command& parent);
void add_retire(Command& parent);

}  // namespace patina::cli
